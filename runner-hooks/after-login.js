/**
 * Signs in every later request with the token that the login returned.
 *
 * @type {import('raml-runner').AfterHook}
 */
export default function afterLogin(axios, response) {
  axios.defaults.headers.common.Authorization = `Bearer ${response.data.token}`;
}
