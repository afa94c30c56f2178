import type { Command } from 'commander';
import { checkGateway, hasFailure, type Section } from '../check';
import type { ConfigFlags } from '../config/load';
import type { Finding } from '../core/backend';
import { command, withFoundation } from './common';

const LABELS: Record<Finding['level'], string> = {
  ok: 'ok',
  warning: 'warning',
  failure: 'FAILED',
};
const LABEL_WIDTH = 9;

export function checkCommand(): Command {
  return command('check')
    .description('validate the configuration, try each backend, and say what to mend')
    .option('--redis <url>', 'as given to serve')
    .option('--upstream <url>', 'as given to serve')
    .action(async (flags: ConfigFlags) => {
      const sections = await withFoundation(flags, checkGateway, 'silent');
      const findings = sections.flatMap((section) => section.findings);
      console.log([...sections.map(sectionAsText), verdictOn(findings)].join('\n\n'));
      if (hasFailure(findings)) process.exitCode = 1;
    });
}

function sectionAsText({ title, findings }: Section): string {
  const line = (label: string, text: string): string => `  ${label.padEnd(LABEL_WIDTH)}${text}`;
  const lines = findings.flatMap(({ level, message, advice }) => [
    line(LABELS[level], message),
    ...(advice ? [line('', advice)] : []),
  ]);
  return [title, ...lines].join('\n');
}

function verdictOn(findings: readonly Finding[]): string {
  const count = (wanted: Finding['level']): number =>
    findings.filter(({ level }) => level === wanted).length;
  if (count('ok') === findings.length) return 'Everything works.';
  return `Failures: ${count('failure')}. Warnings: ${count('warning')}.`;
}
