import express from "express";
import { keyward } from "./keyward.js";

const { KEYWARD_AUTH_URL, KEYWARD_CHECK_TOKEN, KEYWARD_TIMEOUT_SECONDS, PORT } = process.env;

const app = express();
// Keyward's routes mind letter case. Without this, /ADMIN would reach the handler of /admin under another route's rule.
// Give each express.Router the option caseSensitive too.
app.set("case sensitive routing", true);
app.use(
  keyward({
    url: KEYWARD_AUTH_URL ?? "http://127.0.0.1:8081/v1/spaces/default/auth",
    token: KEYWARD_CHECK_TOKEN,
    timeoutSeconds: KEYWARD_TIMEOUT_SECONDS,
  }),
);

app.all("/{*path}", (req, res) => res.json({ caller: req.caller }));

app.listen(PORT ?? 3000, "127.0.0.1");
