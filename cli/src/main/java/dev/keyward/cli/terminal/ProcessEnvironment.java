package dev.keyward.cli.terminal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Reads the process's variables so that the machine's charset changes no secret. */
final class ProcessEnvironment {
    private static final Path RAW_ENVIRONMENT = Path.of("/proc/self/environ");

    private ProcessEnvironment() {}

    /**
     * The process's variables. Java decodes them in a default charset, so that nodes would differ on a secret that is not
     * ASCII. Where the system shows their bytes, secrets are read as UTF-8, and the others as arguments are.
     */
    static Map<String, String> read() {
        Map<String, String> environment = new HashMap<>(System.getenv());
        boolean plain = environment.entrySet().stream()
                .filter(variable -> variable.getKey().startsWith("KEYWARD_"))
                .allMatch(variable -> variable.getValue().chars().allMatch(c -> c < 128));
        if (plain) {
            return environment;
        }
        try {
            Charset ofArguments = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
            for (String variable : Files.readString(RAW_ENVIRONMENT, ISO_8859_1).split("\0", -1)) {
                String[] parts = variable.split("=", 2);
                if (parts.length == 2 && parts[0].startsWith("KEYWARD_")) {
                    Charset charset = SecretFiles.holdsSecret(parts[0]) ? UTF_8 : ofArguments;
                    environment.computeIfPresent(parts[0], (name, read) -> decode(parts[1], charset, read));
                }
            }
            return environment;
        } catch (IOException | IllegalArgumentException notShown) {
            return environment;
        }
    }

    private static String decode(String bytes, Charset charset, String otherwise) {
        try {
            return charset.newDecoder()
                    .decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1)))
                    .toString();
        } catch (CharacterCodingException e) {
            return otherwise;
        }
    }
}
