package dev.keyward.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.time.YearMonth;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;

class CreditCommandsTest {
    private final Shell shell = Shell.inNewSpace();
    private final TestSpace space = shell.space();

    @Test
    void balancesAreShownAndChanged() {
        assertThat(shell.text("owners credits ada")).startsWith("There is no balance.");
        assertThat(shell.text("owners credits ada --set 10")).startsWith("The balance is 10 credits.");
        assertThat(shell.text("owners credits ada --add -9")).startsWith("The balance is 1 credit.");
        assertThat(shell.text("owners credits ada --remove")).startsWith("There is no balance.");

        shell.text("keys create --owner ada --name metered --credits 7");
        assertThat(shell.text("keys credits", space.admin().get("/keys").at("/items/0/id")))
                .startsWith("The balance is 7 credits.");
    }

    @Test
    void aMonthIsExportedForASpreadsheet() {
        space.check()
                .post("/verify", "{'key': '" + space.create("=1+1").secret() + "', 'cost': 20}")
                .expect(200);
        await().atMost(TestNode.PATIENCE)
                .until(() -> !space.admin().get("/usage").each("/hour").isEmpty());
        YearMonth month =
                YearMonth.parse(space.admin().get("/usage").at("/items/0/hour").substring(0, 7));

        assertThat(shell.text("usage --csv --month " + month))
                .isEqualTo("\uFEFFowner,checks,cost\r\n\"'=1+1\",1,20\r\n");
        assertThat(shell.text("usage --month " + month.minusMonths(1))).startsWith("No usage");
    }

    @Test
    void aMonthThatIsNotOverComesWithAWarning() {
        YearMonth past = YearMonth.now(ZoneOffset.UTC).minusMonths(2);

        assertThat(shell.run("usage --csv --month 2999-05").succeeded().err())
                .contains("can grow until 2999-06-01T00:10:00Z");
        assertThat(shell.run("usage --csv --month " + past).succeeded().err()).doesNotContain("can grow");
    }
}
