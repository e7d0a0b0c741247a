package dev.keyward.api.access;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.tokens.SigningKeyPair;
import dev.keyward.schemas.tokens.TokenForm;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/** Makes the keys that sign access tokens, and seals and opens their private halves. */
public final class SigningKeyVault {
    private static final int RSA_BITS = 2048;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final Sealer sealer;

    public SigningKeyVault(Sealer sealer) {
        this.sealer = sealer;
    }

    public SigningKeyPair generate(String space) {
        KeyPair rsa;
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(RSA_BITS, RANDOM);
            rsa = generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java platform has RSA", e);
        }
        byte[] bindingKey = new byte[Digest.BYTES];
        RANDOM.nextBytes(bindingKey);
        String id = TokenForm.newSigningKeyId();
        return new SigningKeyPair(
                id,
                Base64.getEncoder().encodeToString(rsa.getPublic().getEncoded()),
                Digest.fromBytes(bindingKey),
                sealer.seal(rsa.getPrivate().getEncoded(), context(space, id)),
                null);
    }

    /** Empty if it was sealed under a key that this node lacks. */
    public Optional<PrivateKey> open(String space, SigningKeyPair pair) {
        return sealer.open(requireNonNullElse(pair.sealedPrivateKey(), ""), context(space, pair.id()))
                .map(SigningKeyVault::privateKey);
    }

    /** The pair under the current sealing key, if it is under the previous one. */
    public Optional<SigningKeyPair> reseal(String space, SigningKeyPair pair) {
        return sealer.reseal(requireNonNullElse(pair.sealedPrivateKey(), ""), context(space, pair.id()))
                .map(pair::sealedAs);
    }

    private static PrivateKey privateKey(byte[] encoded) {
        try {
            return KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(encoded));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("What was sealed is an RSA key", e);
        }
    }

    private static List<String> context(String space, String id) {
        return List.of("signing-key", space, id);
    }
}
