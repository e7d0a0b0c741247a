package dev.keyward.verifier.tokens;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.tokens.SigningKeyPair;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.text.ParseException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Date;
import java.util.Map;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads the access tokens of one signing key. They are JWTs as RFC 9068 describes, with two private parts:
 *
 * <pre>
 * header   {"kid":"keyward_…","typ":"at+jwt","alg":"RS256","mac":"…"}
 * claims   iss sub aud client_id iat exp jti scope [denied_scope] key_ref
 * </pre>
 *
 * {@code key_ref} is the digest of the secret that bought the token, under AES key wrap, and leads a verifier to the key.
 * {@code mac} is half of an HMAC-SHA-256 of the encoded claims. A verifier builds the whole header anew and compares, so a
 * forged token costs it one hash and reaches neither a parser nor RSA. Both keys come from the pair's binding key.
 */
public final class TokenCodec {
    private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();
    private static final JWSHeader RS256 = new JWSHeader(JWSAlgorithm.RS256);
    private static final String KEY_REF = "key_ref";
    private static final int MAC_BYTES = 16;

    private final SigningKeyPair pair;
    private final RSAPublicKey publicKey;
    private final String tokenStart;
    private final SecretKeySpec wrappingKey;

    /** Only ever cloned, so any thread may use it. */
    private final Mac claimsMac;

    /** Throws {@link UnreadableRecordException} if the public key is none. */
    public TokenCodec(SigningKeyPair pair) {
        this.pair = pair;
        String start = encode(headerStart());
        // Its last characters depend on what follows.
        this.tokenStart = start.substring(0, start.length() / 4 * 4);
        try {
            this.publicKey = (RSAPublicKey) KeyFactory.getInstance("RSA")
                    .generatePublic(new X509EncodedKeySpec(Base64.getDecoder().decode(pair.publicKey())));
            Mac derive = hmac(pair.bindingKey().toBytes());
            this.wrappingKey = new SecretKeySpec(derive.doFinal(KEY_REF.getBytes(UTF_8)), "AES");
            this.claimsMac = hmac(derive.doFinal("mac".getBytes(UTF_8)));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new UnreadableRecordException("the signing key has no RSA public key");
        }
    }

    public SigningKeyPair pair() {
        return pair;
    }

    /** The public key, as a member of a JWK set. */
    public Map<String, Object> toJwk() {
        return new RSAKey.Builder(publicKey)
                .keyID(pair.id())
                .keyUse(KeyUse.SIGNATURE)
                .algorithm(JWSAlgorithm.RS256)
                .build()
                .toJSONObject();
    }

    /** Signs a token. {@code others} are the claims that only outside services read. */
    public String write(AccessToken token, JWTClaimsSet others, String typ, PrivateKey privateKey) {
        try {
            String claims = encode(new JWTClaimsSet.Builder(others)
                    .issuer(token.issuer())
                    .audience(token.audience())
                    .issueTime(Date.from(Instant.ofEpochSecond(token.issuedAt())))
                    .expirationTime(Date.from(Instant.ofEpochSecond(token.expiresAt())))
                    .jwtID(token.id())
                    .claim("scope", token.scope())
                    .claim(
                            KEY_REF,
                            BASE64.encodeToString(
                                    wrap(Cipher.ENCRYPT_MODE, token.secret().toBytes())))
                    .build()
                    .toString());
            String signed = header(typ, mac(claims)) + "." + claims;
            return signed + "." + new RSASSASigner(privateKey).sign(RS256, signed.getBytes(UTF_8));
        } catch (GeneralSecurityException | JOSEException e) {
            throw new IllegalStateException("Every Java platform has AES key wrap and RS256", e);
        }
    }

    boolean isNamedBy(String token) {
        return token.startsWith(tokenStart);
    }

    /** Whether a holder of the binding key made this header for these claims. Both are as they stand in the token. */
    boolean isBound(String header, String claims) {
        String mac = mac(claims);
        byte[] presented = header.getBytes(UTF_8);
        return Space.Tokens.TYPES.stream()
                .anyMatch(typ -> MessageDigest.isEqual(header(typ, mac).getBytes(UTF_8), presented));
    }

    /** Null unless the signature is right, and spelled in the one way that {@link #write} spells it. */
    @Nullable
    AccessToken read(String header, String claims, String signature) {
        try {
            Base64URL canonical = Base64URL.encode(new Base64URL(signature).decode());
            if (!canonical.toString().equals(signature)
                    || !new RSASSAVerifier(publicKey)
                            .verify(RS256, (header + "." + claims).getBytes(UTF_8), canonical)) {
                return null;
            }
            JWTClaimsSet read = JWTClaimsSet.parse(new Base64URL(claims).decodeToString());
            return new AccessToken(
                    Digest.fromBytes(wrap(Cipher.DECRYPT_MODE, new Base64URL(read.getStringClaim(KEY_REF)).decode())),
                    read.getJWTID(),
                    read.getIssuer(),
                    read.getAudience().get(0),
                    read.getIssueTime().toInstant().getEpochSecond(),
                    read.getExpirationTime().toInstant().getEpochSecond(),
                    read.getStringClaim("scope"));
        } catch (GeneralSecurityException | JOSEException | ParseException e) {
            return null;
        }
    }

    private String headerStart() {
        return "{\"kid\":\"" + pair.id() + "\",";
    }

    private String header(String typ, String mac) {
        return encode(headerStart() + "\"typ\":\"" + typ + "\",\"alg\":\"RS256\",\"mac\":\"" + mac + "\"}");
    }

    private String mac(String claims) {
        try {
            byte[] whole = ((Mac) claimsMac.clone()).doFinal(claims.getBytes(UTF_8));
            return BASE64.encodeToString(Arrays.copyOf(whole, MAC_BYTES));
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("This platform's HMAC cannot be cloned", e);
        }
    }

    private byte[] wrap(int mode, byte[] input) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/KW/NoPadding");
        cipher.init(mode, wrappingKey);
        return cipher.doFinal(input);
    }

    private static Mac hmac(byte[] key) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        return mac;
    }

    private static String encode(String json) {
        return BASE64.encodeToString(json.getBytes(UTF_8));
    }
}
