import { execFileSync } from 'node:child_process';
import { createProject } from './project.js';

const NEW_CERTIFICATE = 'req -x509 -days 2 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1';
let made;

/** A folder with NAME.pem and NAME.key for an authority `ca`, and for the `server`, `proxy` and `client` it signed. */
export function certificates() {
  if (made) return made;
  made = createProject();
  const create = (name, more = '') =>
    execFileSync(
      'openssl',
      `${NEW_CERTIFICATE} -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${more}`.trim().split(' '),
      { cwd: made.root, stdio: 'pipe' },
    );
  const signed = '-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE';
  create('ca');
  create('server', `${signed} -addext subjectAltName=IP:127.0.0.1,DNS:api.test`);
  create('proxy', `${signed} -addext subjectAltName=IP:127.0.0.1`);
  create('client', signed);
  return made;
}

export function tlsOptions(name) {
  const { read } = certificates();
  return { ca: read('ca.pem'), cert: read(`${name}.pem`), key: read(`${name}.key`) };
}
