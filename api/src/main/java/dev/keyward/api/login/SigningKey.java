package dev.keyward.api.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyOperation;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.OctetKeyPair;
import com.nimbusds.jose.jwk.RSAKey;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.EdECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.jspecify.annotations.Nullable;

/**
 * A key that verifies tokens. The key fixes the algorithms, and a token's header only chooses among them: it cannot
 * have a public key taken for a shared secret.
 */
record SigningKey(@Nullable String id, Set<JWSAlgorithm> algorithms, Proof proof) {
    static final int MIN_SECRET_BYTES = 32;
    private static final int MIN_RSA_BITS = 2048;

    /** What goes before an Ed25519 key's 32 bytes in its X.509 form (RFC 8410). */
    private static final byte[] ED25519_HEADER = HexFormat.of().parseHex("302a300506032b6570032100");

    interface Proof {
        boolean holdsFor(JWSObject token) throws JOSEException, GeneralSecurityException;
    }

    /**
     * Empty if the secret is too short. One that was read from a file may end in a line break, which the issuer has
     * kept, cut as a shell does, or cut whole.
     */
    static List<SigningKey> ofSecret(String secret) {
        return Stream.of(secret, secret.replaceFirst("\\n+\\z", ""), secret.replaceFirst("[\\r\\n]+\\z", ""))
                .distinct()
                .flatMap(form -> ofExactSecret(form).stream())
                .toList();
    }

    private static Optional<SigningKey> ofExactSecret(String secret) {
        try {
            return Optional.of(of(new MACVerifier(secret.getBytes(UTF_8))));
        } catch (JOSEException tooShort) {
            return Optional.empty();
        }
    }

    /** Reads one public key or certificate, or refuses it as a fault in {@code login.publicKeyPem}. */
    static SigningKey ofPem(String pem) {
        if (pem.contains("PRIVATE KEY")) {
            throw badPem(
                    "holds a private key. Keep that secret, and send the output of: openssl pkey -in FILE -pubout");
        }
        PublicKey key;
        try (PEMParser parser = new PEMParser(new StringReader(pem))) {
            Object block = parser.readObject();
            Object info =
                    block instanceof X509CertificateHolder certificate ? certificate.getSubjectPublicKeyInfo() : block;
            key = info instanceof SubjectPublicKeyInfo one && parser.readObject() == null
                    ? new JcaPEMKeyConverter().getPublicKey(one)
                    : null;
        } catch (IOException | RuntimeException e) {
            key = null;
        }
        if (key == null) {
            throw badPem(
                    "must be one public key or certificate in PEM, from -----BEGIN PUBLIC KEY----- on, with its line breaks.");
        }
        return ofPublic(key)
                .orElseThrow(() -> badPem("is too weak or of an unknown kind. Use RSA of at least " + MIN_RSA_BITS
                        + " bits, EC on P-256, P-384 or P-521, or Ed25519."));
    }

    /** Empty for an entry of a key set that is weak, not for signatures, or a secret, which a public set cannot keep. */
    static Optional<SigningKey> ofJwk(JWK jwk) {
        if ((jwk.getKeyUse() != null && !jwk.getKeyUse().equals(KeyUse.SIGNATURE))
                || (jwk.getKeyOperations() != null && !jwk.getKeyOperations().contains(KeyOperation.VERIFY))) {
            return Optional.empty();
        }
        return publicKeyOf(jwk)
                .flatMap(SigningKey::ofPublic)
                .map(key -> new SigningKey(
                        jwk.getKeyID(),
                        key.algorithms.stream()
                                .filter(algorithm -> jwk.getAlgorithm() == null || algorithm.equals(jwk.getAlgorithm()))
                                .collect(Collectors.toUnmodifiableSet()),
                        key.proof));
    }

    SigningKey named(String keyId) {
        return new SigningKey(keyId, algorithms, proof);
    }

    boolean signed(JWSObject token) {
        String named = token.getHeader().getKeyID();
        try {
            return (id == null || named == null || id.equals(named))
                    && algorithms.contains(token.getHeader().getAlgorithm())
                    && proof.holdsFor(token);
        } catch (JOSEException | GeneralSecurityException malformed) {
            return false;
        }
    }

    private static Optional<PublicKey> publicKeyOf(JWK jwk) {
        try {
            if (jwk instanceof RSAKey rsa) {
                return Optional.of(rsa.toPublicKey());
            }
            if (jwk instanceof ECKey ec) {
                return Optional.of(ec.toPublicKey());
            }
            if (jwk instanceof OctetKeyPair pair && pair.getCurve().equals(Curve.Ed25519)) {
                byte[] point = pair.getDecodedX();
                byte[] encoded = ByteBuffer.allocate(ED25519_HEADER.length + point.length)
                        .put(ED25519_HEADER)
                        .put(point)
                        .array();
                return Optional.of(KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(encoded)));
            }
            return Optional.empty();
        } catch (JOSEException | GeneralSecurityException malformed) {
            return Optional.empty();
        }
    }

    private static Optional<SigningKey> ofPublic(PublicKey key) {
        if (key instanceof RSAPublicKey rsa && rsa.getModulus().bitLength() >= MIN_RSA_BITS) {
            return Optional.of(of(new RSASSAVerifier(rsa)));
        }
        if (key instanceof EdECPublicKey edwards
                && edwards.getParams().getName().equals("Ed25519")) {
            // Nimbus needs Tink for this curve, which the JDK has built in.
            return Optional.of(new SigningKey(null, Set.of(JWSAlgorithm.EdDSA, JWSAlgorithm.Ed25519), token -> {
                Signature signature = Signature.getInstance("Ed25519");
                signature.initVerify(key);
                signature.update(token.getSigningInput());
                return signature.verify(token.getSignature().decode());
            }));
        }
        try {
            // The JDK cannot verify on secp256k1, though Nimbus takes the key.
            return key instanceof ECPublicKey ec && !Curve.SECP256K1.equals(Curve.forECParameterSpec(ec.getParams()))
                    ? Optional.of(of(new ECDSAVerifier(ec)))
                    : Optional.empty();
        } catch (JOSEException unknownCurve) {
            return Optional.empty();
        }
    }

    private static SigningKey of(JWSVerifier verifier) {
        return new SigningKey(null, verifier.supportedJWSAlgorithms(), token -> token.verify(verifier));
    }

    private static RefusedException badPem(String problem) {
        return Refusal.invalid("login.publicKeyPem", problem).exception();
    }
}
