package dev.keyward.webhooks.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A webhook's secret, in the form and with the signature that Standard Webhooks gives it. */
public final class SigningSecret {
    private static final SecureRandom RANDOM = new SecureRandom();

    private final byte[] key;

    public SigningSecret(byte[] key) {
        this.key = key.clone();
    }

    public static SigningSecret random() {
        byte[] key = new byte[32];
        RANDOM.nextBytes(key);
        return new SigningSecret(key);
    }

    public byte[] key() {
        return key.clone();
    }

    /** As the receiver is given it. */
    public String reveal() {
        return "whsec_" + Base64.getEncoder().encodeToString(key);
    }

    String sign(String id, long epochSecond, byte[] body) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key, "HmacSHA256"));
            mac.update((id + "." + epochSecond + ".").getBytes(UTF_8));
            return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(body));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java platform has HMAC-SHA-256", e);
        }
    }
}
