import type { AxiosResponse, AxiosStatic } from 'axios';

/** Resolves or rejects by `validateStatus`, as every adapter of axios must. */
export function settle({ AxiosError }: AxiosStatic, response: AxiosResponse): AxiosResponse {
  const { status, config } = response;
  if (!config.validateStatus || config.validateStatus(status)) return response;
  const code = status >= 400 && status < 500 ? AxiosError.ERR_BAD_REQUEST : AxiosError.ERR_BAD_RESPONSE;
  throw new AxiosError(`Request failed with status code ${status}`, code, config, response.request, response);
}
