package dev.keyward.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvWriterTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "=1+1",
                "+1",
                "-2+3",
                "@SUM(A1)",
                "  =1+1",
                "\uFF1D1+1",
                "'quoted",
                "007",
                "1e5",
                "3/4",
                "1.10",
                "2031-05-01",
                "12345678901234567890"
            })
    void whatASpreadsheetWouldRunOrAlterIsMarkedAsText(String value) {
        assertThat(CsvWriter.cell(value)).isEqualTo("'" + value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "42", "team-7", "a+b@example.com", "Дима", "2031-05-01T10:00:00Z", "2nd key"})
    void allElseIsLeftAsItIs(String value) {
        assertThat(CsvWriter.cell(value)).isEqualTo(value);
    }

    @Test
    void noSeparatorStartsACellWithAFormula() {
        assertThat(CsvWriter.cell("a;=1+1")).isEqualTo("a;'=1+1");
        assertThat(CsvWriter.cell("\t=1\n=2")).isEqualTo("\\u0009=1\\n=2");
    }
}
