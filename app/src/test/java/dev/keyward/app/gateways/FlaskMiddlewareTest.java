package dev.keyward.app.gateways;

import dev.keyward.app.testing.Installed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

class FlaskMiddlewareTest extends MiddlewareContract {
    /** The system's own, which is the one that finds Debian's packages. */
    private static final String PYTHON = "/usr/bin/python3";

    @Override
    List<String> prepare() throws IOException, InterruptedException {
        if (!Files.isExecutable(Path.of(PYTHON))
                || new ProcessBuilder(PYTHON, "-c", "import flask, urllib3")
                                .start()
                                .waitFor()
                        != 0) {
            Installed.skipWithout("Flask");
        }
        return List.of(PYTHON, "-B", EXAMPLES.resolve("flask/app.py").toString());
    }
}
