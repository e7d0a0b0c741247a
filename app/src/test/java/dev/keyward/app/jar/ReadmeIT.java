package dev.keyward.app.jar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.DocPage;
import dev.keyward.app.testing.TestApi;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestProxy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The README's example, run by a shell as it stands, but for its ports. */
class ReadmeIT {
    @Test
    void theExampleDoesWhatItsCommentsSay(@TempDir Path clone) throws IOException {
        TestNode node = TestNode.shared();
        ReadersShell.imitateClone(clone);
        Files.writeString(
                Files.createDirectory(clone.resolve("keyward-data")).resolve("root-key"), TestNode.ROOT_KEY + "\n");

        try (TestProxy proxy = node.space("default").proxy();
                ReadersShell shell = new ReadersShell(
                        clone,
                        Map.of(
                                8080,
                                node.adminUrl().getPort(),
                                8081,
                                node.checkUrl().getPort(),
                                8000,
                                proxy.url().getPort()))) {
            proxy.api()
                    .answerWith(
                            (call, exchange) -> TestApi.send(exchange, 200, "Hello, " + call.header("X-Auth-Owner")));
            assertThat(shell.run(DocPage.at("README.md").blocks().get(1).text()))
                    .containsSubsequence("Hello, team-7", "Confirmed by", "\"code\":\"REVOKED\"", "key.revoked");
        }
    }
}
