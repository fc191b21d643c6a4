import assert from 'node:assert/strict';
import fc from 'fast-check';
import { hideExampleSecrets } from '../../../dist/environment/secrets/examples.js';
import { Secrets } from '../../../dist/environment/secrets/secrets.js';
import { dedent } from '../../support/project.js';
import { holds } from '../../support/properties.js';
import { base64, ECHOES } from './echoes.js';

describe('masking', () => {
  const knowing = (...values) => {
    const secrets = new Secrets();
    values.forEach((value) => secrets.add(value));
    return secrets;
  };
  const units = fc.constantFrom(...'abXY019 +/=&%"\'<>\\?#é€😀\n');
  const anySecret = fc.string({ unit: units, minLength: 6, maxLength: 30 });

  it('finds any secret in any echo, and leaves the text around it', () => {
    holds(
      fc.property(anySecret, fc.constantFrom(...Object.keys(ECHOES)), (secret, echo) => {
        assert.equal(knowing(secret).mask(`(%21\0\0${ECHOES[echo](secret)}&amp;)`), '(%21\0\0[redacted]&amp;)');
      }),
      1000,
    );
  });

  it('finds a secret at any offset of longer base64', () => {
    holds(
      fc.property(fc.string(), anySecret, fc.string(), (before, secret, after) => {
        const masked = knowing(secret).mask(base64(before + secret + after));
        assert.ok(masked.replaceAll('[redacted]', '').length <= base64(before + after).length + 8, masked);
        assert.match(masked, /\[redacted\]/);
      }),
    );
  });

  it('leaves no part of secrets that overlap', () => {
    assert.equal(knowing('abcdefgh', 'efghijkl').mask('<abcdefghijkl>'), '<[redacted]>');
  });

  it('keeps what is still in use while thousands of tokens pass by', () => {
    const secrets = knowing('from-the-user');
    for (let index = 0; index < 3000; index++) {
      secrets.addNamed({ token: `passing-${index}.`, cookie: 'sid=still-in-use' }, 'seen');
    }
    assert.equal(
      secrets.mask('from-the-user still-in-use passing-2999. passing-0.'),
      '[redacted] [redacted] [redacted] passing-0.',
    );
  });

  it('goes by name in each syntax', () => {
    const texts = [
      '{"user":"ann","password":"§","token_type":"bearer"}',
      "{'api_key': '§'}",
      '/go?next=/back?access_token=§&page=2',
      'user[password]=§&user[name]=ann',
      '<a href="/x?token=§"><ns:Password>§</ns:Password><token/>text',
      'postgres://ann:§@db/shop',
      '--b\r\nContent-Disposition: form-data; name="pin"\r\n\r\n§\r\n--b--',
    ];
    for (const text of texts) {
      assert.equal(knowing().maskDocument(text.replaceAll('§', 'x1')), text.replaceAll('§', '[redacted]'));
    }
    assert.equal(
      knowing().maskDocument('{"tokens":["a","b"],"secret":"cut sh'),
      '{"tokens":"[redacted]","secret":"[redacted]"',
    );
    assert.equal(knowing().maskDocument('<token><![CDATA[a<b]]></token>'), '<token>[redacted]</token>');
  });

  it("hides a contract's example secrets, and not its declarations", () => {
    const text = dedent(`
      #%RAML 1.0
      types:
        Login:
          properties:
            password: string
            pin?:
              minLength: 4
              example: §
            apiKey: { type: string, default: §}
          examples:
            first:
              user: ann
              secret: |
                §
              tokens:
                - §
            second: { password: §, user: ann }
      /token:
        example: shown
    `);
    const lines = (value) => text.replaceAll('§', value).split('\n');
    assert.deepEqual(hideExampleSecrets(lines('x1')), lines('[redacted]'));
    assert.deepEqual(hideExampleSecrets(['user: ann', 'password: x1']), ['user: ann', 'password: [redacted]']);
    const schema = ['{ "properties": { "password": { "type": "string" } } }'];
    assert.deepEqual(hideExampleSecrets(schema), schema);
  });
});
