const INTRO = `Every export, command, variable and route that later versions keep. Entry points that are not listed here, and members marked \`@internal\`, serve the framework and its tools, and may change. \`npx vitest run public-api --update\` writes this page from the source.

\`?\` marks what may be left out, and braces hold the keys of an object. Each name has its summary here. Your editor shows the rest when you hover over it: members, options, defaults, errors and examples. A deprecated name keeps working.`;

export function toMarkdown(sections) {
  const code = (text) => `\`${text}\``;
  const line = ({ name, members, comment }) =>
    `- ${code(name)}${members.length > 0 ? ` with ${members.map(code).join(', ')}` : ''}${comment && `: ${comment}`}\n`;
  return `# API reference\n\n${INTRO}\n${sections.map(({ title, items }) => `\n## ${title}\n\n${items.map(line).join('')}`).join('')}`;
}

/** What a program written against one such page would miss, or have to add, under another. */
export function breaksBetween(earlier, later) {
  const before = factsIn(earlier);
  const now = factsIn(later);
  const parentOf = (fact) => fact.replace(/ \S+$/, '');
  return [
    ...[...before.keys()].filter((fact) => !now.has(fact)).map((fact) => `${fact} is gone`),
    ...[...now]
      .filter(([fact, isRequired]) => isRequired && !before.get(fact) && before.has(parentOf(fact)))
      .map(([fact]) => `${fact} is now required`),
  ];
}

/** Each name, argument and key, with whether a caller has to give it. */
function factsIn(markdown) {
  const facts = new Map();
  const note = (owner, text) => {
    const [, name, list] = /^([^(]+)(?:\((.*)\))?$/.exec(text);
    facts.set(`${owner} ${name}`, false);
    for (const [index, argument] of (list ? list.split(', ') : []).entries()) {
      const place = `${owner} ${name} #${index + 1}`;
      facts.set(place, !/^\.\.\.|\?$/.test(argument));
      for (const key of /^\{ (.*) \}/.exec(argument)?.[1].split(' ') ?? [])
        facts.set(`${place} ${key.replace('?', '')}`, !key.endsWith('?'));
    }
    return `${owner} ${name}`;
  };
  for (const section of markdown.split('\n## ')) {
    for (const [, name, members = ''] of section.matchAll(
      /^- `([^`]+)`(?: with ((?:`[^`]+`(?:, )?)+))?/gm,
    )) {
      const owner = note(`${section.split('\n')[0]}:`, name);
      for (const [, member] of members.matchAll(/`([^`]+)`/g)) note(owner, member);
    }
  }
  return facts;
}
