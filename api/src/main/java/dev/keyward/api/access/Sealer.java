package dev.keyward.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.codec.ByteWriter;
import dev.keyward.schemas.keys.Secret;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Seals bytes with AES-256-GCM, so that any api node can open them and nobody else can read or change them.
 *
 * <pre>
 * base64url of: version(1) salt(24) ciphertext tag(16)
 * </pre>
 *
 * Each seal has a key of its own, HMAC-SHA-256 of the version, the salt and the context under the sealing key, so the
 * number of seals has no limit and the nonce can be zero.
 */
public final class Sealer {
    private static final byte VERSION = 1;
    private static final int HEADER_BYTES = 25;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final SecretKeySpec sealingKey;
    private final @Nullable SecretKeySpec previousKey;

    public Sealer(Secret sealingKey) {
        this(sealingKey, null);
    }

    /** One that also opens what {@code previousKey} sealed. */
    public Sealer(Secret sealingKey, @Nullable Secret previousKey) {
        this.sealingKey = spec(sealingKey);
        this.previousKey = previousKey == null ? null : spec(previousKey);
    }

    /** Seals {@code content}, which then opens under the same {@code context} alone: its purpose, and whose it is. */
    public String seal(byte[] content, List<String> context) {
        byte[] header = new byte[HEADER_BYTES];
        RANDOM.nextBytes(header);
        header[0] = VERSION;
        try {
            byte[] sealed =
                    cipher(sealingKey, Cipher.ENCRYPT_MODE, header, context).doFinal(content);
            return Base64.getUrlEncoder()
                    .withoutPadding()
                    .encodeToString(new ByteWriter().raw(header).raw(sealed).toBytes());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java platform has AES-GCM", e);
        }
    }

    /** The content; empty if it was changed, or sealed under another key or context. */
    public Optional<byte[]> open(String sealed, List<String> context) {
        return open(sealingKey, sealed, context).or(() -> openPrevious(sealed, context));
    }

    /**
     * The content sealed under the current key, if it was sealed under the previous one. Whatever is kept for long must
     * be stored anew, so that the previous key can be dropped.
     */
    public Optional<String> reseal(String sealed, List<String> context) {
        return openPrevious(sealed, context).map(content -> seal(content, context));
    }

    public boolean hasPreviousKey() {
        return previousKey != null;
    }

    private Optional<byte[]> openPrevious(String sealed, List<String> context) {
        return previousKey == null ? Optional.empty() : open(previousKey, sealed, context);
    }

    private static SecretKeySpec spec(Secret key) {
        return new SecretKeySpec(key.reveal().getBytes(UTF_8), "HmacSHA256");
    }

    private static Optional<byte[]> open(SecretKeySpec key, String sealed, List<String> context) {
        try {
            byte[] bytes = Base64.getUrlDecoder().decode(sealed);
            if (bytes.length < HEADER_BYTES + 16) {
                return Optional.empty();
            }
            return Optional.of(cipher(key, Cipher.DECRYPT_MODE, Arrays.copyOf(bytes, HEADER_BYTES), context)
                    .doFinal(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static Cipher cipher(SecretKeySpec sealingKey, int mode, byte[] header, List<String> context)
            throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(sealingKey);
        byte[] key = mac.doFinal(
                new ByteWriter().raw(header).list(context, ByteWriter::text).toBytes());
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, new SecretKeySpec(key, "AES"), new GCMParameterSpec(128, new byte[12]));
        return cipher;
    }
}
