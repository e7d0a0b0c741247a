package dev.keyward.app.gateways;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;

@Tag("long")
class SpringBootMiddlewareTest extends MiddlewareContract {
    @Override
    List<String> prepare() throws IOException, InterruptedException {
        return MavenExample.build(EXAMPLES.resolve("spring-boot"));
    }
}
