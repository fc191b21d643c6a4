import assert from 'node:assert/strict';
import * as inputs from '../../../dist/inference/names/inputs.js';
import * as secrets from '../../../dist/inference/names/secrets.js';
import * as sessions from '../../../dist/inference/names/sessions.js';
import * as values from '../../../dist/inference/names/values.js';
import * as verbs from '../../../dist/inference/names/verbs.js';
import * as words from '../../../dist/inference/names/words.js';

const split = (text) => text.trim().split(/\s+/);

/** Each row: a function's name, the names that it accepts, and those that it refuses. */
function itTellsApart(functions, rows, ...rest) {
  for (const [name, accepted, refused] of rows) {
    it(name, () => {
      const found = split(`${accepted} ${refused}`).filter((each) => functions[name](each, ...rest));
      assert.deepEqual(found, split(accepted));
    });
  }
}

/** Each row: an answer, and the names that get it. */
function itSorts(answerFor, rows) {
  for (const [answer, names] of rows) {
    it(`${answer}: ${names}`, () => {
      for (const name of split(names)) assert.equal(answerFor(name), answer, name);
    });
  }
}

describe('the words of a name', () => {
  itSorts(
    (name) => words.wordsOf(name).join(' '),
    [
      ['author ids', 'authorIDs author_ids Author-Ids AUTHOR_IDS author[ids]'],
      ['api key', 'APIKey apiKey api.key'],
      ['x oauth scopes', 'X-OAuth-Scopes xOAuthScopes'],
      ['sha256 sum', 'sha256Sum'],
      ['größe änderung', 'größeÄnderung'],
      ['', '- {}'],
    ],
  );
});

describe('a name against a list', () => {
  const rows = [
    ['isOneOf', 'code Zip_Code zipcode', 'myCode codes'],
    ['beginsWith', 'code codeName', 'myCode codename'],
    ['endsIn', 'code myCode', 'codeName barcode'],
    ['endsInPhrase', 'myCode billingZipCode my_zip_co_de', 'codeName barcode'],
    ['hasWord', 'code myCodeName', 'barcode'],
    ['contains', 'barcodes co-de', 'cod'],
  ];
  itTellsApart(words, rows, words.wordList('\n  code zipcode\n'));
});

describe('the names of properties', () => {
  itTellsApart(words, [
    ['isIdName', 'id _id userIDs order_uuid pk', 'paid grid idName'],
    ['isEnvelope', 'data Results _embedded', 'userData meta'],
    ['isVersionName', 'version lock_version _rev ETag', 'apiVersion review'],
    ['isServerSetName', 'createdAt date_last_modified _links version', 'creator createdFor link'],
    ['isPasswordName', 'newPassword passwd db_pass PWD passphrase', 'passport bypass'],
  ]);
  itTellsApart(inputs, [
    ['isFilterName', 'q filters searchTerm filter_by', 'searchId filterByName myQuery'],
    ['isClientChosen', 'name filename projectKey slug', 'id nameId'],
  ]);
});

describe('the names of secrets', () => {
  itTellsApart(secrets, [
    [
      'isSecretName',
      'Authorization X-Api-Key myapikey accessToken PHPSESSID client_id cvv2 user_pin projectKey session sig',
      'author spin token_type tokenExpiresIn sortKey public_key Access-Control-Allow-Credentials sessionName design',
    ],
    ['isBareKeyName', 'key projectKey mappingKey', 'apiKey licenseKey myapp_key auth_key monkey keyName'],
    ['isInnerSecretName', 'value Refresh plainText', 'values type'],
    ['describesGrant', 'scopes userName token_type status', 'access namespace'],
  ]);

  describe('where ways to split a name disagree, the one that masks more', () => {
    itTellsApart(secrets, [
      ['isSecretName', 'SSHKey JWTValue user[key] APIkey PASSword', 'X-OAuth-Scopes'],
      ['isOrdinaryName', 'Accept-Language User-Agent X-Request-ID apiVersion', 'contentful-space Content-Token'],
    ]);
  });
});

describe('the verbs in a path', () => {
  itSorts(verbs.verbOf, [
    ['create', 'new addUser'],
    ['write', 'create-or-get import'],
    ['update', 'edit createOrUpdate'],
    ['delete', 'remove delete-by-query'],
    ['wipe', 'purge clear-and-delete'],
    ['halt', 'shutdown'],
    ['end', 'cancel'],
    ['revive', 'unlock'],
    ['ask', 'search user-lookup listUsers'],
    ['check', 'validate'],
    [undefined, 'users allow-list address'],
  ]);
  itTellsApart(verbs, [
    ['endsWhatItNames', 'replacesPotId cancel_order', 'replacedBy potToCancel'],
    ['isSettingName', 'config userPreferences', 'configFiles'],
  ]);
  it('leave the nouns', () => assert.deepEqual(verbs.nounsOf('delete-all-user-groups'), ['user', 'groups']));
  it('order the steps of a life', () =>
    assert.deepEqual(['open', 'order-submit', 'x'].map(verbs.stepNumberOf), [0, 1, -1]));
});

describe('the paths of sessions', () => {
  itTellsApart(sessions, [
    ['holdsLoginCommand', 'login userLogin sign-in.json login-with-google', 'login-policies logins plugin'],
    ['mentionsLogin', '/login/x /a/sign_in /logins', '/catalog-info /log/in'],
    ['mentionsSession', '/oauth /a/tokens/b /auth/orders', '/authors /authorize /bureau/things'],
    ['isLogoutPath', '/logout /signOff.do /logout/all /logout-everywhere /allied-logout', '/logout-url /all /log/out'],
    ['isOwnAccountPath', '/me /v1/profile/ /users/current', '/users /me/orders /orders/current'],
    ['isOwnSessionPath', '/session /tokens/current', '/sessions /current'],
    ['isAllCredentialsPath', '/sessions /me/api-keys /access_tokens', '/keys /session'],
    ['closesOwnAccount', '/me/delete /account/close', '/orders/close /me/orders/close'],
    ['endsCredential', '/token/revoke /api-key/rotate-now', '/orders/reset /token/refresh /authors/reset'],
    ['reachesOtherLogins', '/logout/all /logoutAll /key/regenerate', '/logout /stores/etag /calls/logout'],
  ]);

  describe('in any spelling', () => {
    itTellsApart(sessions, [
      ['isOwnSessionPath', '/login /log-in', '/login-policy'],
      ['reachesOtherLogins', '/logout-all-devices /logoutAllDevices /logoutEverywhere /key/Rotate', '/logoutAllowed'],
    ]);
  });
});

describe('the values that names suggest', () => {
  itSorts(values.formatNamed, [
    ['email', 'e-mail billingemail contactEmailAddress'],
    ['uri', 'avatarurl imageURLs location'],
    ['uuid', 'orderUuid'],
    ['phone', 'telephone mobile_no homePhoneNumber'],
    ['postcode', 'zip billingPostalCode'],
    ['ipv4', 'clientIp'],
    [undefined, 'ship hotel orgUid emailSubject storeLocation'],
  ]);
  itSorts(values.momentOf, [
    ['start', 'validFrom checkIn notBefore'],
    ['end', 'endDate check_out'],
    ['expiry', 'expirationDate due notAfter expiresIn'],
    [undefined, 'createdAt notes not_to'],
  ]);
  itSorts(values.dateFormatNamed, [
    ['date-time', 'createdAt timestamp'],
    ['date', 'birthDate'],
    [undefined, 'at update'],
  ]);
  itTellsApart(values, [['isBirthDateName', 'birthday dateOfBirth DOB', 'adobe']]);
});
