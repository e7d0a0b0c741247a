package dev.keyward.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.cli.terminal.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** Trust in a private CA. Host names are still checked. */
final class CaCertificates {
    private CaCertificates() {}

    static SSLContext trustOnly(Path pemFile) {
        byte[] pem = TextFiles.read(pemFile).getBytes(UTF_8);
        String unusable =
                "--ca-cert: " + pemFile + " must hold PEM certificates (BEGIN CERTIFICATE), and nothing else.";
        try {
            KeyStore anchors = KeyStore.getInstance(KeyStore.getDefaultType());
            anchors.load(null, null);
            for (Certificate certificate :
                    CertificateFactory.getInstance("X.509").generateCertificates(new ByteArrayInputStream(pem))) {
                anchors.setCertificateEntry("ca" + anchors.size(), certificate);
            }
            if (anchors.size() == 0) {
                throw new CommandFailure(unusable);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(anchors);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new CommandFailure(unusable, e);
        }
    }

    /** For a client that speaks plain HTTP only. */
    static SSLContext trustNone() {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, new TrustManager[0], null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has TLS", e);
        }
    }
}
