package dev.keyward.bench.bulk;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.bench.cluster.Await;
import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.bench.measure.Scorecard;
import dev.keyward.bench.measure.Target;
import dev.keyward.bench.measure.Timings;
import java.time.Duration;
import java.util.List;

/**
 * Times pages of every list, with filters that match much and filters that match nothing.
 *
 * @param pages how many of each list are timed, after as many that are not
 */
record ListTimings(JsonClient admin, int keys, int pages) {
    /** Waits until reads show the whole import. */
    void awaitCurrent() {
        Await.until("reads to catch up", Duration.ofMinutes(10), () -> {
            JsonClient.Answer answer = admin.get(NumberedKeys.PATH + "/keys?limit=1");
            return answer.isSuccess()
                    && answer.headers().firstValue("Keyward-Stale").isEmpty();
        });
    }

    void measure(Scorecard card) {
        String owner = NumberedKeys.owner(keys / 2);
        JsonNode key =
                admin.get(NumberedKeys.PATH + "/keys?owner=" + owner).require().at("/items/0");
        String halfWay = key.path("createdAt").asText();
        List<String> lists = List.of(
                "/keys",
                "/keys?limit=500",
                "/keys?createdBefore=" + halfWay,
                "/keys?owner=" + owner,
                "/keys?status=active",
                "/keys?status=revoked",
                "/keys?q=nothing",
                "/keys?unusedSince=2020-01-01",
                "/keys?expiresBefore=2040-01-01",
                "/owners",
                "/summary",
                "/owners?limit=500",
                "/events",
                "/events?limit=500",
                "/events?from=" + halfWay,
                "/events?owner=" + owner,
                "/events?key=" + key.path("id").asText(),
                "/events?type=dev.keyward.key.rotated",
                "/events?actor=nobody",
                "/usage");
        lists.forEach(list -> page(list, new Timings()));
        card.table("Pages of lists", "List", "p50, ms", "Slowest, ms");
        double slowestMedian = 0;
        double slowest = 0;
        for (String list : lists) {
            Timings timings = new Timings();
            page(list, timings);
            card.row(
                    "`" + list.replaceAll("=(\\d{4}-|owner-|key_).*", "=…") + "`",
                    Scorecard.number(timings.millisAt(50)),
                    Scorecard.number(timings.millisAt(100)));
            slowestMedian = Math.max(slowestMedian, timings.millisAt(50));
            slowest = Math.max(slowest, timings.millisAt(100));
        }
        card.section("Any page");
        card.figure("The slowest list's p50", slowestMedian, "ms", Target.under(20));
        card.figure(
                "The slowest of " + Scorecard.count((long) pages * lists.size()) + " pages",
                slowest,
                "ms",
                Target.under(20));
    }

    /** Times the dashboard's list of keys, as far as its HTML. */
    void measureDashboard(Scorecard card, String rootKey) {
        JsonClient guest = new JsonClient(admin.port());
        String cookie = guest.withHeader("Keyward-Page-Token", "none")
                .send("POST", "/sign-in", "credential=" + rootKey)
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow();
        JsonClient browser = guest.withHeader("Cookie", cookie.substring(0, cookie.indexOf(';')));
        Timings timings = new Timings();
        for (int page = -pages; page < pages; page++) {
            JsonClient.Answer answer = (page < 0 ? new Timings() : timings)
                    .time(() -> browser.get("/spaces/" + NumberedKeys.SPACE + "/keys"));
            if (!answer.isSuccess() || !answer.text().contains("owner-")) {
                throw new IllegalStateException(
                        "The dashboard did not list the keys. Its status was " + answer.status());
            }
        }
        card.figure("The dashboard's list of keys, p50", timings.millisAt(50), "ms");
    }

    /** Follows the cursors, and starts again at a list's end. */
    private void page(String list, Timings timings) {
        String first = NumberedKeys.PATH + list;
        String path = first;
        for (int page = 0; page < pages; page++) {
            String asked = path;
            JsonNode cursor = timings.time(() -> admin.get(asked)).require().path("nextCursor");
            path = cursor.isTextual() ? first + (list.contains("?") ? "&" : "?") + "cursor=" + cursor.asText() : first;
        }
    }
}
