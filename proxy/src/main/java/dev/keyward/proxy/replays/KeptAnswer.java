package dev.keyward.proxy.replays;

import dev.keyward.api.access.Sealer;
import dev.keyward.schemas.codec.ByteReader;
import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Digest;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The API's answer to a write. It is stored only sealed, and with it the digest of the request's body, from which a
 * short body could be guessed.
 *
 * @param requestBody null if the API answered a body that never arrived whole
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record KeptAnswer(@Nullable Digest requestBody, int status, List<Header> headers, byte[] body) {

    /** One line of the answer's head. */
    public record Header(String name, String value) {}

    /** Empty if it was sealed with another key, or for another attempt. */
    static Optional<KeptAnswer> open(byte[] sealed, Claim claim, Sealer sealer) {
        return sealer.open(Base64.getUrlEncoder().encodeToString(sealed), context(claim))
                .map(ByteReader::new)
                .map(in -> new KeptAnswer(
                        in.tag() == 0 ? null : new Digest(in.fixed(), in.fixed(), in.fixed(), in.fixed()),
                        (int) in.varint(),
                        in.list(header -> new Header(header.text(), header.text())),
                        in.rest()));
    }

    byte[] seal(Claim claim, Sealer sealer) {
        ByteWriter out = requestBody == null
                ? new ByteWriter().tag(0)
                : new ByteWriter().tag(1).raw(requestBody.toBytes());
        out.varint(status)
                .list(headers, (line, header) -> line.text(header.name()).text(header.value()))
                .raw(body);
        return Base64.getUrlDecoder().decode(sealer.seal(out.toBytes(), context(claim)));
    }

    private static List<String> context(Claim claim) {
        return List.of(
                "replay",
                claim.write().toHex(),
                claim.target().toHex(),
                claim.attempt().toString());
    }
}
