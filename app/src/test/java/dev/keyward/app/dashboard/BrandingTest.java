package dev.keyward.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.Json;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class BrandingTest extends BrowserTestBase {
    @Test
    void theKeyPageHasTheSpacesLookAWayBackAndACurlLineThatWorks() throws IOException, InterruptedException {
        TestSpace space = node.newSpace();
        String auth = node.checkUrl() + "/v1/spaces/" + space.id() + "/auth";
        configure(
                        space,
                        Map.of(
                                "title",
                                "<Shop>",
                                "color",
                                "#fc0",
                                "logo",
                                png(40),
                                "returnUrl",
                                "https://example.com/a?b=1&c",
                                "exampleUrl",
                                auth + "?it's"))
                .expect(200);

        browser.open(portalLink(space, "ada")).sees(".brand", "<Shop>").sees("#back", "Back to <Shop>");
        assertThat(browser.script("return document.querySelector('#back').href"))
                .isEqualTo("https://example.com/a?b=1&c");
        browser.eventually(() -> assertThat(
                        browser.script(
                                "const { color, backgroundColor } = getComputedStyle(document.querySelector('#open-create'));"
                                        + "return [color, backgroundColor, document.querySelector('.brand img').naturalWidth].join()"))
                .isEqualTo("rgb(0, 0, 0),rgb(255, 204, 0),40"));
        browser.click("Create key").type("Name", "CI").click("Create key").sees("#usage-line", "curl");
        Process curl = new ProcessBuilder("sh", "-c", browser.text("#usage-line") + " --silent --include --noproxy '*'")
                .start();
        assertThat(new String(curl.getInputStream().readAllBytes(), UTF_8)).containsIgnoringCase("X-Auth-Owner: ada");
        assertThat(curl.waitFor()).isZero();

        asRoot(space, "/keys")
                .lists(".tabs .total", "1", "1", "0", "0", "0")
                .follow("Owners")
                .sees(".lead", "1 so far");
    }

    @Test
    void whatCouldRunOrMisleadInThePageIsRefused() throws IOException {
        TestSpace space = node.newSpace();
        for (Map<String, String> portal : List.of(
                Map.of("color", "red; background: url(x)"),
                Map.of("returnUrl", "javascript:alert(1)"),
                Map.of("returnUrl", "https://example.com@example.org/"),
                Map.of("exampleUrl", "-o file"),
                Map.of("logo", "https://example.com/logo.png"),
                Map.of("logo", "data:image/png;base64,PHN2Zy8+"),
                Map.of("logo", png(3_000)),
                Map.of("logo", png(1).substring(0, 66) + "A".repeat(50_000)))) {
            assertThat(configure(space, portal).expect(400).at("/error/field"))
                    .isEqualTo("portal." + portal.keySet().iterator().next());
        }
    }

    private static Answer configure(TestSpace space, Map<String, String> portal) {
        return space.admin()
                .send(
                        "PUT",
                        "",
                        Json.tree(Map.of("keyPrefix", "shop_", "portal", portal))
                                .toString());
    }

    private static String png(int width) throws IOException {
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(width, 20, BufferedImage.TYPE_INT_RGB), "png", png);
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray());
    }
}
