import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Inspection } from '../../../shared/api/https.ts';
import type { ListStatus } from '../../../shared/api/lists.ts';
import { guideUrl } from '../../../shared/api/navigation.ts';
import type { Reach } from '../../../shared/api/overview.ts';
import { counted, formatCount } from '../../../shared/text/words.ts';
import { describeOwnSettings, describePause } from '../../ui/devices/describe.ts';
import { useDevices } from '../../ui/devices/use-devices.ts';
import { PresetButtons } from '../../ui/PresetButtons.tsx';
import type { BrowserState } from '../../ui/protection/browser-check.ts';
import { type Facts, useBrowser } from '../../ui/protection/facts.ts';
import { inspectsAll, isInForce } from '../../ui/protection/steps.ts';

interface RowProps {
  readonly term: string;
  readonly to: string;
  readonly value: string;
  readonly isLacking?: boolean;
  readonly note?: ReactNode;
  readonly children?: ReactNode;
}

function Row({ term, to, value, isLacking, note, children }: RowProps): ReactNode {
  return (
    <div>
      <dt>
        <Link to={to}>{term}</Link>
      </dt>
      <dd>
        <span>
          <strong className={isLacking ? 'lacking' : undefined}>{value}</strong> <span className="dim">{note}</span>
        </span>
        {children}
      </dd>
    </div>
  );
}

function ListsRow({ lists }: { readonly lists: readonly ListStatus[] }): ReactNode {
  const loaded = lists.filter(isInForce);
  const rules = loaded.reduce((sum, { rules }) => sum + (rules ? rules.network + rules.hiding : 0), 0);
  const waiting = lists.filter((list) => list.isOn && !isInForce(list)).length;
  const stale = loaded.filter(({ problem }) => problem !== undefined).length;
  const notes = [
    loaded.length > 0 ? `${counted(rules, 'rule')}.` : 'Only Privet’s rules and your own apply.',
    waiting > 0 && `${counted(waiting, 'list')} not loaded.`,
    stale > 0 && `${counted(stale, 'list')} could not be updated.`,
  ];
  return (
    <Row
      term="Blocklists"
      to="/lists"
      value={loaded.length > 0 ? counted(loaded.length, 'list') : 'None'}
      isLacking={loaded.length === 0 || waiting > 0}
      note={notes.filter(Boolean).join(' ')}
    />
  );
}

function nameInspection(inspection: Inspection): string {
  if (inspection.scope === 'off') return 'Off';
  if (inspection.problem !== undefined) return 'Failing';
  if (inspection.overruledBy) return 'Overruled';
  return inspection.scope === 'all' ? 'On' : 'For some sites';
}

function InspectionRow({ inspection, reach }: { readonly inspection: Inspection; readonly reach: Reach }): ReactNode {
  const refusals = inspection.scope !== 'off' && reach.refusedHosts > 0 && (
    <Link to="/log?verdict=failed">A client refused the certificate for {counted(reach.refusedHosts, 'host')}.</Link>
  );
  const value = nameInspection(inspection);
  return <Row term="HTTPS inspection" to="/https" value={value} isLacking={!inspectsAll(inspection)} note={refusals} />;
}

function BrowserRow({ state }: { readonly state: BrowserState | undefined }): ReactNode {
  const values = { unproxied: 'Not connected', untrusted: 'Connected', trusted: 'Connected' } as const;
  return (
    <Row
      term="This browser"
      to={guideUrl('connect')}
      value={state ? values[state] : 'Not seen yet'}
      isLacking={state === undefined || state === 'unproxied'}
      note={state === 'trusted' && 'It trusts the certificate.'}
    />
  );
}

function ReachRow({ hosts, readHosts, unreadExamples }: Reach): ReactNode {
  const frame = { term: 'Seen into', to: '/log?verdict=allowed' };
  if (hosts === 0) return <Row {...frame} value="No recent traffic" />;
  // Rounded down, so that 100% means all.
  const percent = Math.floor((100 * readHosts) / hosts);
  const unread = hosts - readHosts;
  const more = unread > unreadExamples.length ? ` and ${formatCount(unread - unreadExamples.length)} more` : '';
  const share = `${formatCount(readHosts)} of ${counted(hosts, 'host')} reached lately.`;
  const note = unread > 0 ? `${share} Passed unread: ${unreadExamples.join(', ')}${more}.` : share;
  return <Row {...frame} value={`${percent}%`} isLacking={percent < 50} note={note} />;
}

/** The rows above it tell what everyone else gets. */
function DevicesRow(): ReactNode {
  const devices = useDevices().data?.devices ?? [];
  const notes = devices.flatMap((device) => {
    const own = device.isPaused ? [describePause(device).toLowerCase()] : describeOwnSettings(device);
    return own.length > 0 ? `${device.name}: ${own.join(', ')}.` : [];
  });
  if (notes.length === 0) return null;
  const value = `${formatCount(notes.length)} treated differently`;
  const isAnyPaused = devices.some(({ isPaused }) => isPaused);
  return <Row term="Devices" to="/devices" value={value} isLacking={isAnyPaused} note={notes.join(' ')} />;
}

export function InForce({ facts }: { readonly facts: Facts }): ReactNode {
  const { presets, lists, inspection, overview } = facts;
  const browser = useBrowser(facts);
  return (
    <dl className="overview-in-force">
      {!browser.isLoading && <BrowserRow state={browser.data} />}
      {presets.presets.length > 0 && (
        <Row term="Preset" to="/presets" value={presets.inForce ?? 'Custom'}>
          <PresetButtons size="xs" />
        </Row>
      )}
      <ListsRow lists={lists} />
      <InspectionRow inspection={inspection} reach={overview.reach} />
      <DevicesRow />
      <ReachRow {...overview.reach} />
    </dl>
  );
}
