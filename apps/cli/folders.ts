import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

export interface Folders {
  readonly config: string;
  readonly state: string;
}

function platformFolders(platform: NodeJS.Platform, env: NodeJS.ProcessEnv, home: string): Folders {
  if (platform === 'win32') {
    const roaming = env.APPDATA ?? join(home, 'AppData', 'Roaming');
    return {
      config: join(roaming, 'privet'),
      state: join(env.LOCALAPPDATA ?? join(home, 'AppData', 'Local'), 'privet'),
    };
  }
  if (platform === 'darwin') {
    const support = join(home, 'Library', 'Application Support', 'privet');
    return { config: support, state: join(support, 'state') };
  }
  return { config: join(home, '.config', 'privet'), state: join(home, '.local', 'state', 'privet') };
}

/** The XDG variables count on every platform, and only where they are absolute, as their specification says. */
export function findFolders(platform = process.platform, env = process.env, home = homedir()): Folders {
  const usual = platformFolders(platform, env, home);
  const under = (base: string | undefined): string | undefined =>
    base && isAbsolute(base) ? join(base, 'privet') : undefined;
  return { config: under(env.XDG_CONFIG_HOME) ?? usual.config, state: under(env.XDG_STATE_HOME) ?? usual.state };
}
