package dev.keyward.app.gateways;

import dev.keyward.app.testing.Installed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

class ExpressMiddlewareTest extends MiddlewareContract {
    @Override
    List<String> prepare() {
        Path folder = EXAMPLES.resolve("express");
        if (!Files.isDirectory(folder.resolve("node_modules/express"))) {
            Installed.skipWithout("Express");
        }
        return List.of(Installed.program("node"), folder.resolve("app.js").toString());
    }
}
