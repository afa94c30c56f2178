import type { ProjectFields } from '../../../core/services/buildservice/port';

const MAX_NAME_LENGTH = 64;
const DEPENDENCY = /^[a-z\d][\w.+-]*(\([\w.+:-]+\))?( +(<|<=|=|>=|>) +[a-z\d][\w.+~:-]*)?$/i;

/** A name that RPM and OBS both take. */
export function packageNameOf(name: string): string {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  return joinWords(plain, /[a-z\d][a-z\d+_]*/g, '-') || 'package';
}

/**
 * A spec file that installs the archive's files, as they are, under `/usr/share/NAME`. It needs
 * nothing from the build root, and does not depend on what the archive's top folder is called.
 */
export function writeSpecFile(project: Omit<ProjectFields, 'specFile'>, archive: string): string {
  const summary = tagValue(project.summary) || tagValue(project.name) || 'No summary';
  const tags = [
    `Name: ${packageNameOf(project.name)}`,
    `Version: ${joinWords(project.version, /[a-z\d][a-z\d+_~]*/gi, '.') || '0'}`,
    'Release: 0',
    `Summary: ${summary}`,
    `License: ${tagValue(project.license) || 'Unspecified'}`,
    ...(project.url ? [`URL: ${tagValue(new URL(project.url).href)}`] : []),
    `Source0: ${archive}`,
    ...dependenciesOf(project.requirements).map((dependency) => `Requires: ${dependency}`),
    'BuildArch: noarch',
    'AutoReqProv: no',
  ];
  const authors = project.developers && `Authors:\n${project.developers}`;
  const description = [project.description.trim() || project.summary || project.name, authors];

  return `${tags.join('\n')}

%description
${paragraphs(description.filter(Boolean).join('\n\n'))}

%prep
%setup -q -c

%build

%install
top=$(ls -A)
if [ -d "./$top" ] && [ ! -L "./$top" ]; then cd "./$top"; fi
mkdir -p %{buildroot}%{_datadir}/%{name}
cp -a . %{buildroot}%{_datadir}/%{name}/

%files
%{_datadir}/%{name}
`;
}

/** rpmbuild takes a byte order mark for a tag, and a carriage return for part of a command. */
export function normalizeSpecFile(text: string): string {
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}

function joinWords(text: string, word: RegExp, separator: string): string {
  return (text.match(word) ?? []).join(separator).slice(0, MAX_NAME_LENGTH).replace(/[.-]$/, '');
}

/** Requirements are free text. Those that read as a package, with or without a version, count. */
function dependenciesOf(requirements: string): string[] {
  return requirements
    .split(/[\r\n,]/)
    .map((entry) => entry.trim())
    .filter((entry) => DEPENDENCY.test(entry) && entry.toLowerCase() !== 'none');
}

function tagValue(text: string): string {
  return literal(text.replace(/[\s\p{Cc}]+/gu, ' ').trim());
}

/**
 * rpmbuild looks for sections and conditions after it has expanded `%%`, and skips spaces as it
 * does. OBS reads comments and tags anywhere. A no-break space hides a line's start from both.
 */
function paragraphs(text: string): string {
  return text
    .split(/\r\n?|\n/)
    .map((line) => literal(line.replace(/\p{Cc}/gu, ' ').trimEnd()))
    .map((line) => (/^\s*([%#]|[\w(),]+\s*:.)/.test(line) ? `\u00a0${line}` : line))
    .join('\n');
}

/** No macro is expanded, and no backslash joins the next line on or hides half of a `%%`. */
function literal(line: string): string {
  return line.replaceAll('%', '%%').replace(/\\(?=%|$)/g, '\\\u00a0');
}
