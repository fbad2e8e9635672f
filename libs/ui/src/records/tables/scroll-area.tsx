import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Button } from '../../components/primitives/button.tsx';
import { classes } from '../../components/primitives/classes.ts';
import { useT } from '../../state/translations/use-t.ts';

interface ScrollAreaProps {
  /** Whether the table's last column stays in view, so that the shadow belongs before it. */
  hasStickyEnd: boolean;
  isDimmed: boolean;
  children: ReactNode;
}

/** Scrolls a table sideways, and shows that it can: many systems hide their scrollbars. */
export function ScrollArea({ hasStickyEnd, isDimmed, children }: ScrollAreaProps): ReactNode {
  const t = useT();
  const area = useRef<HTMLDivElement>(null);
  const [hasMore, setHasMore] = useState(false);

  useEffect(() => {
    const element = area.current as HTMLDivElement;
    const measure = () =>
      setHasMore(element.scrollWidth - element.clientWidth - Math.abs(element.scrollLeft) > 1);
    const observer = new ResizeObserver(measure);
    for (const each of [element, ...element.children]) observer.observe(each);
    element.addEventListener('scroll', measure, { passive: true });
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, []);

  const scrollOn = () => {
    const direction = document.dir === 'rtl' ? -1 : 1;
    area.current?.scrollBy({ left: direction * area.current.clientWidth * 0.6 });
    // The button disappears at the end, and would take the focus with it.
    area.current?.focus({ preventScroll: true });
  };

  return (
    <div className={classes('relative', isDimmed && 'opacity-60')}>
      <div
        ref={area}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it
        tabIndex={0}
        className="relative scroll-pe-12 overflow-x-auto -outline-offset-2 motion-safe:scroll-smooth"
      >
        {children}
      </div>
      {hasMore && (
        <>
          <div
            className={classes(
              'pointer-events-none absolute inset-y-0 w-4 border-e bg-linear-to-l from-ink/10 rtl:bg-linear-to-r',
              hasStickyEnd ? 'end-12' : 'end-0',
            )}
          />
          <Button
            icon="next"
            aria-label={t('core.ui.list.moreColumns')}
            onClick={scrollOn}
            className="absolute end-2 top-1 size-8!"
          />
        </>
      )}
    </div>
  );
}
