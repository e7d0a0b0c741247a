package dev.keyward.bench.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

/** An HTTP request with a key's number in its middle, and what the answer must be. */
public record RequestTemplate(String before, String after, int status, Proof proof) {
    private static final String HOST = " HTTP/1.1\r\nHost: 127.0.0.1\r\n";

    /** What an answer must show besides its status. {@code ask.lua} knows these by name. */
    public enum Proof {
        STATUS,
        OWNER_HEADER,
        OWNER_FIELD,
        CONFIRMED
    }

    /** As a gateway asks. */
    public static RequestTemplate auth() {
        return auth("X-API-Key: " + NumberedKeys.SECRET_START);
    }

    /** The same, for a {@link Workload} that has whole credentials. */
    public static RequestTemplate authAsBearer() {
        return auth("Authorization: Bearer ");
    }

    private static RequestTemplate auth(String credentialStart) {
        return new RequestTemplate(
                "GET " + NumberedKeys.PATH + "/auth" + HOST + credentialStart,
                "\r\nX-Forwarded-Method: GET\r\nX-Forwarded-Uri: " + NumberedKeys.FORWARDED_URI
                        + "\r\nX-Forwarded-For: 203.0.113.10\r\n\r\n",
                200,
                Proof.OWNER_HEADER);
    }

    public static RequestTemplate verify() {
        return post("/verify", "", "{\"key\":\"" + NumberedKeys.SECRET_START, "\",\"scopes\":[\"orders:read\"]}")
                .expecting(200, Proof.OWNER_FIELD);
    }

    public static RequestTemplate create(String adminKey) {
        return post(
                        "/keys",
                        "Authorization: Bearer " + adminKey + "\r\n",
                        "{\"owner\":\"creator-",
                        "\",\"name\":\"Service\",\"scopes\":[\"orders:read\"]}")
                .expecting(201, Proof.CONFIRMED);
    }

    /** The same request, for a server that does not look at it. */
    public RequestTemplate unread() {
        return expecting(200, Proof.STATUS);
    }

    public RequestTemplate expecting(int otherStatus, Proof otherProof) {
        return new RequestTemplate(before, after, otherStatus, otherProof);
    }

    byte[] request(int key) {
        return (before + NumberedKeys.padded(key, 10) + after).getBytes(US_ASCII);
    }

    boolean isAnsweredBy(String answer, int key) {
        return answer.startsWith("HTTP/1.1 " + status)
                && switch (proof) {
                    case STATUS -> true;
                    case OWNER_HEADER -> answer.contains("X-Auth-Owner: " + NumberedKeys.owner(key));
                    case OWNER_FIELD -> answer.contains("\"valid\":true") && answer.contains(NumberedKeys.owner(key));
                    case CONFIRMED -> answer.contains("\"confirmed\":true");
                };
    }

    private static RequestTemplate post(String path, String headers, String bodyStart, String bodyEnd) {
        int length = bodyStart.length() + 10 + bodyEnd.length();
        return new RequestTemplate(
                "POST " + NumberedKeys.PATH + path + HOST + headers
                        + "Content-Type: application/json\r\nContent-Length: " + length + "\r\n\r\n" + bodyStart,
                bodyEnd,
                200,
                Proof.STATUS);
    }
}
