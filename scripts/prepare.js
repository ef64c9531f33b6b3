// Runs when Lacuna is packed, or installed from a git URL.
import './build.js';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './shell.js';

// For a global install from git, npm links its temporary clone into place, unpacks the package
// through that link, and then deletes the clone. An empty folder in the link's place survives.
const { _PACOTE_NO_PREPARE_: inTemporaryClone, npm_config_global_prefix: prefix } = process.env;
if (inTemporaryClone && prefix) {
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'lacuna');
  if (
    existsSync(place) &&
    lstatSync(place).isSymbolicLink() &&
    realpathSync(place) === realpathSync(ROOT)
  ) {
    unlinkSync(place);
    mkdirSync(place);
  }
}
