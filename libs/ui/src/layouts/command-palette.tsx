import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useId, useState } from 'react';
import { type Action, perform } from '../components/actions/action.tsx';
import { INPUT_CLASSES } from '../components/inputs/input-classes.ts';
import { Dialog } from '../components/overlays/dialog.tsx';
import { Button } from '../components/primitives/button.tsx';
import { Icon } from '../components/primitives/icon.tsx';
import { Slot } from '../components/slots/slot.tsx';
import { useShell } from '../state/shell/use-shell.ts';
import { useT } from '../state/translations/use-t.ts';
import { menuAction } from './menu-anchor.tsx';

/** A link that a contribution to the slot `palette.results` has found. */
interface Result {
  readonly href: string;
  readonly label: string;
  /** What kind of thing it is, such as the title of its list. */
  readonly group?: string;
}

const MIN_SEARCH_LENGTH = 2;

export function CommandPalette(): ReactNode {
  const t = useT();
  const [isOpen, setOpen] = useState(false);
  useEffect(() => {
    const toggle = (event: globalThis.KeyboardEvent) => {
      if (event.key !== 'k' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      setOpen((wasOpen) => !wasOpen);
    };
    addEventListener('keydown', toggle);
    return () => removeEventListener('keydown', toggle);
  }, []);
  return (
    <>
      <Button
        variant="ghost"
        icon="search"
        aria-keyshortcuts="Control+K"
        onClick={() => setOpen(true)}
      >
        <span className="max-sm:sr-only">{t('core.ui.goTo')}</span>
        <kbd aria-hidden className="rounded-sm border px-1.5 font-sans text-xs max-sm:hidden">
          Ctrl K
        </kbd>
      </Button>
      <Dialog open={isOpen} onClose={() => setOpen(false)} title={t('core.ui.goTo')}>
        <MenuSearch onDone={() => setOpen(false)} />
      </Dialog>
    </>
  );
}

function MenuSearch({ onDone }: { onDone(): void }): ReactNode {
  const t = useT();
  const id = useId();
  const [search, setSearch] = useState('');
  const [active, setActive] = useState(0);
  // By contribution. Undefined stands for a search that is under way.
  const [results, setResults] = useState<Record<string, readonly Result[] | undefined>>({});
  const onResults = useCallback(
    (source: string, found?: readonly Result[]) =>
      setResults((old) => ({ ...old, [source]: found })),
    [],
  );
  const isSearching = search.trim().length >= MIN_SEARCH_LENGTH;
  const contributed = isSearching ? Object.values(results) : [];
  const { appSidebar, adminSidebar, navbar, userDropdown } = useShell().menus;
  const links = [...appSidebar, ...adminSidebar, ...navbar, ...userDropdown];
  const uniqueLinks = [...new Map(links.map((link) => [link.href, link])).values()];
  const pages = uniqueLinks.filter(
    ({ label, method }) => !method && withoutAccents(label).includes(withoutAccents(search.trim())),
  );
  const found: (Action & { group?: string })[] = [
    ...pages.map(menuAction),
    ...contributed.flatMap((each) => each ?? []),
  ];

  useEffect(() => {
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, active]);

  const go = (index: number) => {
    if (!found[index]) return;
    onDone();
    void perform(found[index]);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    if (step === 0) go(active);
    else setActive((active + step + found.length) % Math.max(1, found.length));
  };

  return (
    <>
      <input
        role="combobox"
        maxLength={200}
        aria-label={t('core.ui.search')}
        aria-expanded={found.length > 0}
        aria-controls={id}
        aria-activedescendant={found[active] && `${id}-${active}`}
        className={INPUT_CLASSES}
        onKeyDown={onKeyDown}
        onChange={({ target }) => {
          setSearch(target.value);
          setActive(0);
        }}
      />
      <div id={id} role="listbox" aria-label={t('core.ui.goTo')} hidden={found.length === 0}>
        {found.map(({ href, label, icon, group }, index) => (
          <button
            key={`${group} ${label} ${href}`}
            id={`${id}-${index}`}
            type="button"
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            onClick={() => go(index)}
            className="flex w-full items-center gap-2.5 rounded-control px-2.5 py-2 hover:bg-subtle aria-selected:bg-subtle"
          >
            <Icon name={icon ?? 'next'} className="text-muted" />
            <span className="flex-1 truncate text-start">{label}</span>
            {group && <span className="max-w-1/3 truncate text-xs text-muted">{group}</span>}
          </button>
        ))}
      </div>
      {isSearching && (
        <Slot name="palette.results" props={{ search: search.trim(), onResults }} loading={null} />
      )}
      {found.length === 0 && !contributed.includes(undefined) && (
        <p role="status" className="text-muted">
          {t('core.ui.noMatches')}
        </p>
      )}
    </>
  );
}

function withoutAccents(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLocaleLowerCase();
}
