// A real OpenID provider on loopback. Arguments: its port, and the client's secret and redirect address.

import { generateKeyPairSync } from "node:crypto";
import { createServer } from "node:http";
import process from "node:process";
import { URL } from "node:url";
import Provider from "oidc-provider";

const [port, secret, redirect] = process.argv.slice(2);
const issuer = `http://localhost:${port}`;
const people = {
  ada: { email: "ada@example.com", email_verified: true, groups: ["staff", "support"] },
  bo: { email: "bo@example.com", email_verified: true, groups: ["staff"] },
};
const newKey = () => ({ ...generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" }), kid: "one" });

const provider = new Provider(issuer, {
  clients: [{ client_id: "keyward", client_secret: secret, redirect_uris: [redirect] }],
  claims: { email: ["email", "email_verified"], groups: ["groups"] },
  pkce: { required: () => true },
  jwks: { keys: [newKey()] },
  // Its own pages load fonts from the internet.
  features: { devInteractions: { enabled: false } },
  findAccount: (context, sub) => ({ accountId: sub, claims: () => ({ sub, ...people[sub] }) }),
});

async function interact(request, response, accountId) {
  const { params } = await provider.interactionDetails(request, response);
  if (!accountId) {
    response.setHeader("Content-Type", "text/html");
    const links = ["ada", "bo", "nobody"].map((name) => `<p><a href="?as=${name}">I am ${name}</a>`);
    response.end(`<link rel="icon" href="data:,">${links.join("")}`);
  } else if (accountId in people) {
    const grant = new provider.Grant({ accountId, clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    await provider.interactionFinished(request, response, { login: { accountId }, consent: { grantId: await grant.save() } });
  } else {
    await provider.interactionFinished(request, response, { error: "access_denied" });
  }
}

// A test can have it publish another key than the one that it signs with, or stop answering.
const { kty, kid, n, e } = newKey();
const protocol = provider.callback();
let fault = "none";
createServer((request, response) => {
  const url = new URL(request.url, issuer);
  if (url.pathname.startsWith("/fault/")) {
    fault = url.pathname.slice("/fault/".length);
    response.end();
  } else if (url.pathname.startsWith("/interaction/")) {
    interact(request, response, url.searchParams.get("as"));
  } else if (fault === "wrong-key" && url.pathname === "/jwks") {
    response.end(JSON.stringify({ keys: [{ kty, kid, n, e }] }));
  } else if (fault === "down" && url.pathname === "/token") {
    request.socket.destroy();
  } else {
    protocol(request, response);
  }
}).listen(Number(port), "127.0.0.1", () => process.stdout.write("listening\n"));

// It ends with the test's process, however that ends.
process.stdin.on("end", () => process.exit()).resume();
