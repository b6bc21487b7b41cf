import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { describeInBrowser, openUrl } from '../../src/report/browser.js';
import { recordsOf } from '../../support/bench.js';
import { linkpath } from '../../support/cli.js';
import { benchFolder, CALIBRATE, served, servedApart, shown } from './served.js';

const HOSTILE = `<img src=x onerror=alert(1)>"'&`;

/** What results rest on, to the digit that noise and drift leave alone. */
function calibrationOf(session: string) {
  const [{ verdicts }, ...others] = recordsOf(session, 'calibration-judged');
  return {
    others,
    plans: recordsOf(session, 'calibration-started').map(({ plan }) => plan),
    steps: recordsOf(session, 'step-done').map(({ step, files }) => [step, files.sweeps.length]),
    rejected: recordsOf(session, 'step-rejected'),
    passed: verdicts[0].passed,
    margins: verdicts[0].bands.map(({ phaseMarginDeg }) => phaseMarginDeg),
  };
}

let atTerminal;
async function expectSameAsAtTerminal(session: string) {
  if (!atTerminal) {
    const places = benchFolder();
    await linkpath(['calibrate', places.benchFile, '--session', places.session], { stdin: '\n'.repeat(7) });
    atTerminal = calibrationOf(places.session);
  }
  const margins = atTerminal.margins.map((margin) => expect.closeTo(margin, 0));
  expect(calibrationOf(session)).toEqual({ ...atTerminal, passed: true, margins });
}

describeInBrowser('mishaps at the bench page', () => {
  it('comes to the same calibration with a reload at every step, and with two browsers answering at once', async () => {
    for (const browsers of [1, 2]) {
      const { benchFile, session } = benchFolder();
      const server = await served(benchFile, '--session', session);
      const pages: Page[] = [];
      const statuses: number[] = [];
      while (pages.length < browsers) pages.push((await openUrl(server.url)).page);
      for (let view, asked = 0; asked < 8; asked++) {
        if (browsers === 1) await pages[0].reload();
        for (const page of pages) await shown(page, server, view?.asking);
        view = await server.view();
        // No answer goes out until every browser has pressed its button.
        let pressed = 0;
        let release;
        const all = new Promise((resolve) => (release = resolve));
        const press = async (page: Page) => {
          const held = async (route) => (++pressed === browsers && release(), await all, route.continue());
          await page.route('**/act?*', held, { times: 1 });
          const [response] = await Promise.all([page.waitForResponse('**/act?*'), page.keyboard.press('Space')]);
          statuses.push(response.status());
        };
        await Promise.all(pages.map(press));
      }
      for (const page of pages) await page.getByText('The calibration passed').waitFor();
      expect(statuses.sort()).toEqual([...Array(8).fill(204), ...Array(8 * (browsers - 1)).fill(409)]);
      await expectSameAsAtTerminal(session);
    }
  });

  it('takes a press of the foot switch although the button is redrawn before the foot comes off', async () => {
    const { benchFile, session } = benchFolder();
    const server = await served(benchFile, '--session', session);
    await server.act(CALIBRATE);
    const { page } = await openUrl(server.url);
    await page.locator('.large:focus').waitFor();
    await page.keyboard.down('Space');
    await page.evaluate(() =>
      document.querySelectorAll('.large').forEach((old) => old.replaceWith(old.cloneNode(true))),
    );
    await page.keyboard.up('Space');
    await page.getByText('Step 2 of 7').waitFor();
    expect(recordsOf(session, 'step-done')).toHaveLength(1);
  });

  it('comes to the same calibration when the server is killed in mid-step', async () => {
    const { benchFile, session } = benchFolder(['timeScale: 0', 'timeScale: 0.02']);
    const start = (port: string) => servedApart(benchFile, '--session', session, '--port', port);
    const first = await start('0');
    await first.act(CALIBRATE);
    await first.goOn(({ calibration }) => calibration.current === 4);
    const { page } = await openUrl(first.url);
    await page.locator('.large').waitFor();
    await first.post({ action: 'answer', choice: 'continue', id: (await first.view()).asking });
    while (!((await first.view()).busy?.fraction > 0));
    await first.kill();
    await page.getByText('linkpath does not answer').waitFor();
    expect(recordsOf(session, 'step-done')).toHaveLength(3);

    const second = await start(new URL(first.url).port);
    await page.getByText('Open the new address').waitFor();
    await page.goto(second.url);
    await page.getByText('Step 4 of 7').waitFor();
    await second.goOn();
    await page.getByText('The calibration passed').waitFor();
    await expectSameAsAtTerminal(session);
    expect((await linkpath(['replay', session, '--out', `${session}-again`])).code).toBe(0);
  });

  it('keeps hostile labels and serials as text, and takes no stray scan or resting foot for an answer', async () => {
    const quoted = JSON.stringify(HOSTILE);
    const { benchFile, session } = benchFolder(
      ['label: THRU', `label: ${quoted}`],
      ['name: stripline', `name: ${quoted}`],
    );
    const server = await served(benchFile, '--session', session);
    await server.act(CALIBRATE);
    const { asking } = await server.answer('continue');
    const { page, problems } = await openUrl(server.url);
    expect(await page.locator('.task h2').innerText()).toContain(HOSTILE);
    await page.evaluate(() => {
      const press = (key: string, repeat = false) =>
        document.body.dispatchEvent(new KeyboardEvent('keydown', { key, repeat, bubbles: true }));
      press('Enter', true);
      for (const key of [...'A 12', 'Enter']) press(key);
    });
    await page.getByText('That looked like a scan').waitFor();
    expect((await server.view()).asking).toBe(asking);

    await server.goOn();
    await server.act({ action: 'measure', how: 'series', board: '0', lot: HOSTILE });
    await server.answer('continue', { text: HOSTILE });
    await server.answer('continue');
    expect(await page.locator('.outcome .serial').innerText()).toBe(HOSTILE);
    const cells = await page.locator('.list td').allInnerTexts();
    expect(cells.filter((cell) => cell.includes(HOSTILE))).toHaveLength(3);
    const [certificate] = await Promise.all([page.waitForEvent('popup'), page.locator('.outcome a').click()]);
    expect(await certificate.locator('main').innerText()).toContain(HOSTILE);
    expect([await page.locator('img').count(), await certificate.locator('img').count()]).toEqual([0, 0]);
    expect(problems).toEqual([]);
  });
});
