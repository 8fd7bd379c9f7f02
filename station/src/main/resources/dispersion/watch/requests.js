// Sends JSON to the page's server, with the secret from the page's address.

const secret = new URLSearchParams(location.search).get("token");

/** Resolves to the response, or rejects with an error whose message is for the user. */
export async function post(path, body) {
  const request = { method: "POST", headers: { Authorization: `Bearer ${secret}` }, body: JSON.stringify(body) };
  const response = await fetch(path, request).catch(() => {
    throw new Error("The command that serves this page does not answer. It may have been ended.");
  });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response;
}
