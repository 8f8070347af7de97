// The header tells the server to answer a lapsed sign-in with a status, not with its sign-in page.
export const BACKGROUND = { "X-Requested-With": "fetch" };

export async function request(url, options = {}) {
  const response = await fetch(url, { ...options, headers: BACKGROUND });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response;
}
