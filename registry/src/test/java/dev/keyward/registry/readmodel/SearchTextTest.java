package dev.keyward.registry.readmodel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchTextTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Straße          | STRASSE
            STRASSE         | straße
            STRAẞE          | strasse
            İstanbul        | istanbul
            istanbul        | İSTANBUL
            Diyarbakır      | DIYARBAKIR
            ΟΔΟΣΤΡΩΤΗΡΑΣ    | οδός
            Café            | cafe\u0301
            Cafe\u0301 noir | CAFÉ N
            Crème brûlée    | creme brulee
            Łódź            | lodz
            Søren Æbelø     | soren aebelo
            Đà Nẵng         | da nang
            ﬁnance          | FIN
            ＡＰＩ　ｋｅｙ  | api key
            ｶﾞｲﾄﾞ           | ガイド
            한국            | \u1112\u1161\u11AB
            Ёлка            | елка
            שָׁלוֹם         | שלום
            Ada’s key       | ada's
            Schl\u00ADüssel | schlussel
            """)
    void aNameIsFoundHoweverItIsTyped(String name, String search) {
        assertThat(SearchText.of(name)).contains(SearchText.of(search));
    }

    @ParameterizedTest
    @CsvSource({"한국, 하", "がいど, か", "कुल, कल", "Straße, strase", "a.c, abc"})
    void otherLettersStayOthers(String name, String search) {
        assertThat(SearchText.of(name)).doesNotContain(SearchText.of(search));
    }
}
