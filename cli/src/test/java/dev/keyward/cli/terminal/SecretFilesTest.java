package dev.keyward.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretFilesTest {
    private static final String SECRET = "a-secret-of-forty-characters-0123456789a";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"ROOT_KEY", "SEALING_KEY", "ADMIN_KEY", "CHECK_TOKEN", "JWT_SECRET", "JWT_SHOP_2"})
    void everySecretMayComeFromAFile(String name) throws IOException {
        assertThat(resolve(Map.of("KEYWARD_" + name + "_FILE", file(SECRET), "KEYWARD_" + name, "")))
                .containsEntry("KEYWARD_" + name, SECRET);
    }

    @ParameterizedTest
    @ValueSource(strings = {" ş \n", " ş \r\n", " ş \n\n", "\uFEFF ş "})
    void onlyWhatAnEditorAddsIsTakenOff(String content) throws IOException {
        assertThat(resolve(Map.of("KEYWARD_JWT_A_FILE", file(content)))).containsEntry("KEYWARD_JWT_A", " ş ");
    }

    @Test
    void anEmptyFileDoesNotPassForNoToken() throws IOException {
        String empty = file("\n");

        assertThatThrownBy(() -> resolve(Map.of("KEYWARD_CHECK_TOKEN_FILE", empty)))
                .hasMessageContainingAll("KEYWARD_CHECK_TOKEN_FILE", empty, "is empty");
    }

    @Test
    void aFileThatCannotBeReadIsNamedButASecretInItsPlaceIsNot() {
        assertThatThrownBy(() -> resolve(Map.of("KEYWARD_ROOT_KEY_FILE", "/run/secrets/none")))
                .hasMessage("KEYWARD_ROOT_KEY_FILE names /run/secrets/none, which does not exist.");
        assertThatThrownBy(() -> resolve(Map.of("KEYWARD_ROOT_KEY_FILE", folder.toString())))
                .hasMessageContaining("not a small file");
        assertThatThrownBy(() -> resolve(Map.of("KEYWARD_ROOT_KEY_FILE", SECRET)))
                .hasMessage("KEYWARD_ROOT_KEY_FILE names a file that does not exist.");
    }

    @Test
    void aVariableAndItsFileMustAgree() throws IOException {
        String file = file(SECRET + "\n");

        assertThat(resolve(Map.of("KEYWARD_ROOT_KEY_FILE", file, "KEYWARD_ROOT_KEY", SECRET)))
                .containsEntry("KEYWARD_ROOT_KEY", SECRET);
        assertThatThrownBy(() -> resolve(Map.of("KEYWARD_ROOT_KEY_FILE", file, "KEYWARD_ROOT_KEY", "another")))
                .hasMessage("KEYWARD_ROOT_KEY and KEYWARD_ROOT_KEY_FILE are both set, and differ. Set only one.");
    }

    @Test
    void whatIsNoFileOfANeededSecretIsLeftAlone() {
        Map<String, String> environment =
                Map.of("KEYWARD_ADMIN_KEY_FILE", "/none", "KEYWARD_URL_FILE", "/none", "KEYWARD_JWT_FOR_FILE", SECRET);

        assertThat(SecretFiles.resolve(environment, name -> !name.equals("KEYWARD_ADMIN_KEY")))
                .isEqualTo(environment);
    }

    private static Map<String, String> resolve(Map<String, String> environment) {
        return SecretFiles.resolve(environment, name -> true);
    }

    private String file(String content) throws IOException {
        return Files.writeString(folder.resolve("secret"), content).toString();
    }
}
