// Express middleware that has Keyward decide every request. It admits none that Keyward has not.

// These describe the client's connection and body, or are Keyward's to believe and so ours to set.
const NOT_ASKED = /^(host|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|cookie|(content|keyward|x-forwarded)-.*)$/;
const FOR_CLIENT = /^(ratelimit.*|x-ratelimit-.*|x-credits-.*|access-control-.*|vary|retry-after|www-authenticate)$/;
const UNAVAILABLE = { error: { code: "UNAVAILABLE", message: "API keys cannot be checked just now. Retry shortly.", status: 503 } };

/** Sets `req.caller`. `url` is the space's `/auth` route. A login token's new signing key may take 3 seconds to fetch. */
export function keyward({ url, token = "", timeoutSeconds = 4 }) {
  async function ask(req) {
    const headers = new Headers();
    // Not req.headers, which hides a second Authorization.
    for (const [name, values] of Object.entries(req.headersDistinct)) {
      if (!NOT_ASKED.test(name)) {
        headers.set(name, values.join(","));
      }
    }
    headers.set("Keyward-Token", token);
    headers.set("X-Forwarded-Method", req.method);
    headers.set("X-Forwarded-Uri", req.originalUrl);
    headers.set("X-Forwarded-Proto", req.protocol);
    headers.set("X-Forwarded-For", [...(req.headersDistinct["x-forwarded-for"] ?? []), req.socket.remoteAddress].join(","));
    const answer = await fetch(url, { headers, redirect: "error", signal: AbortSignal.timeout(timeoutSeconds * 1000) });
    const body = Buffer.from(await answer.arrayBuffer());
    if (answer.status < 400 && !answer.headers.has("X-Auth-Kind")) {
      throw new Error(`the answer ${answer.status} is not Keyward's`);
    }
    return { status: answer.status, headers: answer.headers, body };
  }

  return async (req, res, next) => {
    let answer;
    try {
      answer = await ask(req);
    } catch (error) {
      console.error(`Cannot ask Keyward: ${error.cause ?? error}`);
      return res.status(503).set("Retry-After", "1").json(UNAVAILABLE);
    }
    answer.headers.forEach((value, name) => FOR_CLIENT.test(name) && res.append(name, value));
    if (answer.status !== 200) {
      // A refusal, or 204 for a preflight.
      return res.status(answer.status).setHeader("Content-Type", "application/json").set("Cache-Control", "no-store").end(answer.body);
    }
    const all = (name) => (answer.headers.get(`X-Auth-${name}`) ?? "-").split(" ").filter((word) => word !== "-").map(decodeURIComponent);
    const one = (name) => all(name)[0] ?? null;
    req.caller = { kind: one("Kind"), owner: one("Owner"), keyId: one("Key-Id"), plan: one("Plan"), scopes: all("Scopes"), deniedScopes: all("Denied-Scopes") };
    next();
  };
}
