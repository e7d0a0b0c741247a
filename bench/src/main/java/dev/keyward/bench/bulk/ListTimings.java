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
import java.util.stream.Stream;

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

    /** Times each page of the dashboard, as far as its HTML. */
    void measureDashboard(Scorecard card, String rootKey) {
        String owner = NumberedKeys.owner(keys / 2);
        String id = admin.get(NumberedKeys.PATH + "/keys?owner=" + owner)
                .require()
                .at("/items/0/id")
                .asText();
        String link = admin.send("POST", NumberedKeys.PATH + "/owners/" + owner + "/portal-link", "")
                .require()
                .path("url")
                .asText();
        JsonClient dashboard = signedIn("/sign-in", "credential=" + rootKey);
        JsonClient portal = signedIn("/portal/open", "link=" + link.substring(link.indexOf('#') + 1));
        List<String> paths = Stream.concat(
                        Stream.of(
                                        "/keys",
                                        "/keys?show=revoked",
                                        "/keys?q=nothing",
                                        "/keys/" + id,
                                        "/owners",
                                        "/owners?q=nothing",
                                        "/owner?name=" + owner,
                                        "",
                                        "/file",
                                        "/audit",
                                        "/webhooks")
                                .map(path -> "/spaces/" + NumberedKeys.SPACE + path),
                        Stream.of("/spaces", "/spaces/_admin/keys", "/fleet", "/reference", "/portal"))
                .toList();
        card.table("Pages of the dashboard", "Page", "p50, ms");
        double slowest = 0;
        for (String path : paths) {
            Timings timings = new Timings();
            for (int page = -pages; page < pages; page++) {
                JsonClient.Answer answer = (page < 0 ? new Timings() : timings)
                        .time(() -> (path.equals("/portal") ? portal : dashboard).get(path));
                if (!answer.isSuccess() || !answer.text().contains("<h1")) {
                    throw new IllegalStateException(path + " is no page. Its status was " + answer.status());
                }
            }
            card.row("`" + path.replaceAll("(owner-|key_).*", "…") + "`", Scorecard.number(timings.millisAt(50)));
            slowest = Math.max(slowest, timings.millisAt(50));
        }
        card.section("Any page of the dashboard");
        card.figure("The slowest page's p50", slowest, "ms", Target.under(50));
    }

    private JsonClient signedIn(String path, String form) {
        JsonClient guest = new JsonClient(admin.port());
        String cookie = guest.withHeader("Keyward-Page-Token", "none")
                .send("POST", path, form)
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow();
        return guest.withHeader("Cookie", cookie.substring(0, cookie.indexOf(';')));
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
