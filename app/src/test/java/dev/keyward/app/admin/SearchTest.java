package dev.keyward.app.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.PercentEncoding;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SearchTest {
    private final TestSpace space = TestNode.shared().newSpace();

    @Test
    void aNameIsFoundWhateverItsCaseAndAccents() {
        Stream.of("Straße", "İstanbul", "Café")
                .forEach(name -> space.admin()
                        .post("/keys", "{'owner': 'ada', 'name': '" + name + "'}")
                        .expect(201));

        assertThat(found("STRASSE")).containsExactly("Straße");
        assertThat(found("istanbul")).containsExactly("İstanbul");
        assertThat(found("CAFE\u0301")).containsExactly("Café");
        assertThat(found("KW_")).hasSize(3);
        assertThat(found("\u0301")).isEmpty();
    }

    private List<String> found(String text) {
        return space.admin()
                .get("/keys?q=" + PercentEncoding.encodeSegment(text))
                .expect(200)
                .each("/name");
    }
}
