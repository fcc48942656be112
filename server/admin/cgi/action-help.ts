import { ACTION_NAMES, ACTIONS } from '../../../shared/actions/catalogue.ts';
import { ACTION_GROUPS } from '../../../shared/actions/definition.ts';
import { html } from '../../pages/html.ts';
import type { Page } from '../visit/layout.ts';

export function actionHelp(): Page {
  const groups = ACTION_GROUPS.map((group) => {
    const rows = ACTION_NAMES.filter((name) => ACTIONS[name].group === group).map((name) => {
      const { help, risk, parameter } = ACTIONS[name];
      return html`<tr id="${name}"><td><code>+${name}${parameter && `{${parameter.example}}`}</code></td>
<td>${help} <br><span class="badge ${risk.level}">${risk.level} risk</span> <span class="dim">${risk.note}</span></td></tr>`;
    });
    return html`<section class="card"><h2>${group}</h2><table class="rows glossary">${rows}</table></section>`;
  });
  return { title: 'Actions', description: 'What each action does, and what it can break.', content: html`${groups}` };
}
