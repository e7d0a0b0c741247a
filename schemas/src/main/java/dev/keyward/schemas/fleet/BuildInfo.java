package dev.keyward.schemas.fleet;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** This build of Keyward. */
public final class BuildInfo {
    /** Such as {@code 0.2.0}. */
    public static final String VERSION = readVersion();

    private BuildInfo() {}

    private static String readVersion() {
        try (InputStream file = BuildInfo.class.getResourceAsStream("build.properties")) {
            Properties build = new Properties();
            // A service that repackages the verifier library may have left the file out.
            if (file != null) {
                build.load(file);
            }
            return build.getProperty("version", "unknown");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
