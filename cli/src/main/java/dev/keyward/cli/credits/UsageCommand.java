package dev.keyward.cli.credits;

import dev.keyward.cli.client.ApiRequest;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.lists.ExportOptions;
import dev.keyward.cli.lists.ListOptions;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.PeriodOptions;
import dev.keyward.cli.output.Column;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.OwnerUsage;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code keyward usage}. */
@Command(
        name = "usage",
        description = {
            "Add up each owner's valid checks and their cost, as for an invoice.",
            "%n  keyward usage --month 2031-05 --csv > may.csv"
        })
public final class UsageCommand implements Runnable {
    private static final List<Column<OwnerUsage>> COLUMNS = columns("OWNER", "CHECKS", "COST");

    /** The longest that a running verifier takes to report a count. */
    private static final Duration MAX_REPORT_DELAY = Duration.ofMinutes(10);

    @Option(
            names = "--month",
            paramLabel = "MONTH",
            description = "A month in the space's time zone, such as 2031-05. Default: the 90 days that are kept.")
    @Nullable
    String month;

    @Mixin
    PeriodOptions period;

    @Option(names = "--csv", description = "Write CSV, for a spreadsheet or a billing system.")
    boolean csv;

    @Mixin
    ClientOptions client;

    @Override
    public void run() {
        if (csv && client.json()) {
            throw client.wrongUsage("Give only one of --csv and --json.");
        }
        ApiRequest call = period.on(client.inSpace("GET", "usage", "owners"));
        if (month != null) {
            within(readMonth(month), call);
        }
        if (csv) {
            ExportOptions.csv()
                    .write(
                            client,
                            call,
                            item -> ApiResponse.read(item, OwnerUsage.class),
                            columns("owner", "checks", "cost"));
        } else {
            new ListOptions().print(client, call, "usage in this period", OwnerUsage.class, COLUMNS);
        }
    }

    private YearMonth readMonth(String text) {
        if (client.isTyped("--from") || client.isTyped("--to")) {
            throw client.wrongUsage("Give --month, or --from and --to, but not both.");
        }
        if (!text.matches("[2-8]\\d{3}-(0[1-9]|1[0-2])")) {
            throw client.wrongUsage("--month must be a year and a month, such as 2031-05.");
        }
        return YearMonth.parse(text);
    }

    private void within(YearMonth wanted, ApiRequest call) {
        ZoneId zone = ZoneId.of(client.admin()
                .send(client.inSpace("GET"))
                .body()
                .path("timeZone")
                .asText("UTC"));
        Instant from = firstHour(wanted, zone);
        Instant end = firstHour(wanted.plusMonths(1), zone);
        call.query("from", from).query("to", end.minusSeconds(1));
        Instant complete = end.plus(MAX_REPORT_DELAY);
        if (Instant.now().isBefore(complete)) {
            client.terminal()
                    .warn("Warning: this month's figures can grow until " + complete
                            + ". Checks take about 30 seconds to show, and at most " + MAX_REPORT_DELAY.toMinutes()
                            + " minutes.");
        }
        if (from.isBefore(Instant.now().minus(HourlyUsage.KEPT_FOR))) {
            client.terminal()
                    .warn("Warning: usage is kept for " + HourlyUsage.KEPT_FOR.toDays()
                            + " days, so some or all of this month is missing.");
        }
    }

    /** Usage is kept by the hour of UTC. One that a month's end divides belongs to the month in which it begins. */
    private static Instant firstHour(YearMonth of, ZoneId zone) {
        return of.atDay(1).atStartOfDay(zone).toInstant().plusSeconds(3_599).truncatedTo(ChronoUnit.HOURS);
    }

    private static List<Column<OwnerUsage>> columns(String owner, String checks, String cost) {
        return List.of(
                Column.of(owner, OwnerUsage::owner),
                Column.of(checks, OwnerUsage::checks),
                Column.of(cost, OwnerUsage::cost));
    }
}
