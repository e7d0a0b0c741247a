package dev.keyward.app.serve;

import dev.keyward.api.access.Sealer;
import dev.keyward.cli.terminal.CommandFailure;
import dev.keyward.kafka.follow.DirectoryLock;
import dev.keyward.schemas.keys.Secret;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.function.Supplier;

/** The small files of a data dir. The caller holds its lock. Each is private by itself, since the folder may be open to a group. */
record DataDirectory(Path path) {
    static final int MIN_KEY_CHARACTERS = 32;

    /** The content of a file, which is made on first use. */
    String kept(String name, Supplier<String> fresh) {
        Path file = path.resolve(name);
        try {
            if (!Files.exists(file)) {
                write(file, fresh.get() + "\n");
            }
            // Kubernetes opens every file of a volume to the pod's group each time that it mounts it.
            DirectoryLock.makePrivate(file);
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw new CommandFailure(
                    "Cannot use " + file + " (" + e.getClass().getSimpleName()
                            + "). It must be text that this user can read and write.",
                    e);
        }
    }

    /** A key from its variable or, beside the embedded broker, from a file that is generated. */
    Secret key(Map<String, String> environment, String variable, String file, boolean mayGenerate) {
        String given = environment.getOrDefault(variable, "");
        if (given.isEmpty() && !mayGenerate) {
            throw new CommandFailure(
                    variable + " is not set. With --kafka every api node needs the same one, of at least "
                            + MIN_KEY_CHARACTERS + " characters: make one with 'openssl rand -hex 32'.");
        }
        Secret key = Secret.of(
                given.isEmpty()
                        ? kept(
                                file,
                                () -> Secret.generate("kw" + file.replace("-key", "_"))
                                        .reveal())
                        : given);
        if (key.reveal().length() < MIN_KEY_CHARACTERS) {
            throw new CommandFailure((given.isEmpty() ? path.resolve(file) : variable) + " must have at least "
                    + MIN_KEY_CHARACTERS + " characters. Make one with 'openssl rand -hex 32'.");
        }
        return key;
    }

    /** Seals with the sealing key, and also opens what the one before it sealed, if that is given. */
    Sealer sealer(Map<String, String> environment, boolean mayGenerate) {
        Secret current = key(environment, "KEYWARD_SEALING_KEY", "sealing-key", mayGenerate);
        String previous = "KEYWARD_SEALING_KEY_PREVIOUS";
        if (environment.getOrDefault(previous, "").isEmpty()) {
            return new Sealer(current);
        }
        Secret before = key(environment, previous, "sealing-key", false);
        // The same key twice would have everything sealed anew without end.
        return new Sealer(current, before.reveal().equals(current.reveal()) ? null : before);
    }

    /** A private folder, which is made on first use. */
    Path folder(String name) {
        Path folder = path.resolve(name);
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new CommandFailure(
                    "Cannot use " + folder + " (" + e.getClass().getSimpleName()
                            + "). It must be a folder that this user can write to.",
                    e);
        }
        DirectoryLock.makePrivate(folder);
        return folder;
    }

    boolean has(String name) {
        return Files.exists(path.resolve(name));
    }

    /** Whole or not at all, also if the machine loses power. */
    private static void write(Path file, String content) throws IOException {
        Path draft = Files.createTempFile(file.getParent(), "draft", null);
        Files.writeString(draft, content);
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
