import type { SuspectNote } from '../../shared/api/find.ts';
import type { Target } from '../../shared/rules/target.ts';

/** A request on which a suspect acted. */
export interface Scene {
  readonly target: Target;
  /** Privet saw only the host. */
  readonly isTunnel: boolean;
  /** The host of the page or frame that asked. Undefined where the request is for a page. */
  readonly asker: string | undefined;
}

/** How a suspect is turned off for good. */
export interface Remedy {
  /** The words of a section's heading, as bytes. */
  readonly words: string;
  readonly scope: 'host' | 'port' | 'url';
  /** A narrower exception, for user.list. Undefined where there is none for this scene. */
  readonly listRule?: (scene: Scene) => string | undefined;
}

/** One rule or action, as it acts on one site. */
export interface Suspect extends SuspectNote {
  /** The same for each request. */
  readonly id: string;
  readonly site: string;
  readonly remedy: Remedy;
  readonly isInspection?: boolean;
}

/** One state of the suspects, for which the user reloads the page. */
export interface Round {
  /** The suspects are still being gathered. */
  readonly isGathering: boolean;
  spares(suspect: Suspect): boolean;
  note(suspect: Suspect, scene: Scene): void;
}
