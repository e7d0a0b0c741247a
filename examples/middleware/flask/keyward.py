"""Flask middleware that has Keyward decide every request. It admits none that Keyward has not."""

import re
from urllib.parse import unquote

import urllib3
from flask import Response, g, request

# These describe the client's connection and body, or are Keyward's to believe and so ours to set.
NOT_ASKED = re.compile(
    "host|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|cookie|(content|keyward|x-forwarded)-.*", re.I
)
FOR_CLIENT = re.compile("ratelimit.*|x-ratelimit-.*|x-credits-.*|access-control-.*|vary|retry-after|www-authenticate", re.I)
UNAVAILABLE = {"error": {"code": "UNAVAILABLE", "message": "API keys cannot be checked just now. Retry shortly.", "status": 503}}


def protect(app, url, token="", timeout_seconds=4):
    """Sets g.caller. url is the space's /auth route. A login token's new signing key may take 3 seconds to fetch."""
    pool = urllib3.PoolManager(maxsize=32, retries=False, timeout=timeout_seconds)

    def ask():
        headers = {name: value for name, value in request.headers if not NOT_ASKED.fullmatch(name)}
        headers["Keyward-Token"] = token
        headers["X-Forwarded-Method"] = request.environ["REQUEST_METHOD"]
        # As the client wrote it: request.path is decoded. With a server that gives neither, no route matches.
        headers["X-Forwarded-Uri"] = request.environ.get("RAW_URI") or request.environ.get("REQUEST_URI", "")
        headers["X-Forwarded-Proto"] = request.scheme
        headers["X-Forwarded-For"] = ",".join([*request.headers.getlist("X-Forwarded-For"), request.remote_addr or "unknown"])
        answer = pool.request("GET", url, headers=headers, redirect=False)
        if answer.status < 400 and "X-Auth-Kind" not in answer.headers:
            raise ValueError(f"the answer {answer.status} is not Keyward's")
        return answer

    @app.before_request
    def check():
        try:
            answer = ask()
        except (urllib3.exceptions.HTTPError, ValueError) as error:
            app.logger.error("Cannot ask Keyward: %s", error)
            return UNAVAILABLE, 503, {"Retry-After": "1"}
        g.keyward_headers = [(name, value) for name, value in answer.headers.items() if FOR_CLIENT.fullmatch(name)]
        if answer.status != 200:
            # A refusal, or 204 for a preflight.
            return Response(answer.data, answer.status, {"Cache-Control": "no-store"}, content_type="application/json")

        def every(name):
            return [unquote(word) for word in answer.headers.get(f"X-Auth-{name}", "-").split() if word != "-"]

        def one(name):
            return next(iter(every(name)), None)

        g.caller = {
            "kind": one("Kind"),
            "owner": one("Owner"),
            "keyId": one("Key-Id"),
            "plan": one("Plan"),
            "scopes": every("Scopes"),
            "deniedScopes": every("Denied-Scopes"),
        }
        return None

    @app.after_request
    def add_headers(response):
        for name, value in g.get("keyward_headers", []):
            if name.lower() == "vary":
                response.vary.add(value)
            else:
                response.headers.setdefault(name, value)
        return response
