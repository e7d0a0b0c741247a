import os

from flask import Flask, g

from keyward import protect

app = Flask(__name__)
# Before any other before_request function, since the first that answers ends the request.
protect(
    app,
    url=os.environ.get("KEYWARD_AUTH_URL", "http://127.0.0.1:8081/v1/spaces/default/auth"),
    token=os.environ.get("KEYWARD_CHECK_TOKEN", ""),
    timeout_seconds=float(os.environ.get("KEYWARD_TIMEOUT_SECONDS", 4)),
)


@app.route("/", methods=["GET", "POST", "PUT", "PATCH", "DELETE"])
@app.route("/<path:path>", methods=["GET", "POST", "PUT", "PATCH", "DELETE"])
def whoever(path=""):
    return {"caller": g.caller}


if __name__ == "__main__":
    app.run("127.0.0.1", int(os.environ.get("PORT", 3000)))
