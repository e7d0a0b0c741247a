package dev.keyward.api.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.dashboard.view.Chart;
import dev.keyward.api.dashboard.view.Links;
import dev.keyward.api.login.Logins;
import dev.keyward.api.routing.Lane;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.spaces.SpaceWarnings;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A space's switch, its use, and its file. */
final class SpaceScreens {
    static final String SPACE = "/spaces/{space}";

    private static final String YAML = "application/yaml";
    /** A file may take 512 KiB, and a form spends up to three bytes on each. */
    private static final int MAX_FORM_BYTES = 2 << 20;

    private static final Pattern PLACE = Pattern.compile("at line (\\d+), column");

    private SpaceScreens() {}

    static List<Screen<AdminVisit>> screens() {
        return List.of(
                Screen.get(SPACE, SpaceScreens::overview),
                Screen.post(SPACE + "/switch", Lane.CONFIGURE, SpaceScreens::toggle),
                Screen.get(SPACE + "/file", SpaceScreens::editor),
                new Screen<>("POST", SPACE + "/file/check", Lane.CONFIGURE, MAX_FORM_BYTES, true, SpaceScreens::check),
                Screen.post(SPACE + "/file", Lane.CONFIGURE, MAX_FORM_BYTES, SpaceScreens::save));
    }

    private static Response overview(AdminVisit visit) throws InterruptedException {
        Space file = visit.file();
        Chart chart = visit.may(AdminRight.READ)
                ? UsageCharts.of(visit, visit.inSpace("GET", "usage"), Links.space(file.id()))
                : null;
        return Response.page("space", visit.frame(requireNonNullElse(file.name(), file.id()), "Space"))
                .with("file", file)
                .with("chart", chart)
                .with("mayConfigure", visit.may(AdminRight.CONFIGURE));
    }

    private static Response toggle(AdminVisit visit) throws InterruptedException {
        boolean enabled = visit.form().text("enabled").equals("true");
        ApiCall.Answer current = visit.call(visit.inSpace("GET"));
        ApiCall call = visit.inSpace("PUT")
                .json(current.as(ObjectNode.class).put("enabled", enabled))
                .ifMatch(current.version());
        return Response.done(
                enabled ? "The space is on." : "The space is off.",
                visit.call(call).body());
    }

    private static Response editor(AdminVisit visit) throws InterruptedException {
        ApiCall.Answer file = visit.call(visit.inSpace("GET"));
        return Response.page("file", visit.frame("Space file", "Space file"))
                .with("space", visit.space())
                .with("yaml", SpaceYaml.of(file.as(ObjectNode.class)))
                .with("version", file.version())
                .with("warnings", SpaceWarnings.of(file.as(Space.class)))
                .with("mayConfigure", visit.may(AdminRight.CONFIGURE));
    }

    /** Reads the text as a save would, and stores nothing. */
    private static Response check(AdminVisit visit) {
        visit.require(AdminRight.CONFIGURE, visit.space());
        try {
            return Response.fragment("mistake").with("warnings", SpaceWarnings.of(validSpace(visit, parsed(visit))));
        } catch (RefusedException e) {
            return mistake(visit, e.refusal());
        }
    }

    private static Response save(AdminVisit visit) throws InterruptedException {
        visit.require(AdminRight.CONFIGURE, visit.space());
        JsonNode file;
        try {
            file = parsed(visit);
            var unused = validSpace(visit, file);
        } catch (RefusedException e) {
            return mistake(visit, e.refusal()).header("HX-Retarget", "#verdict");
        }
        ApiCall call = visit.inSpace("PUT").json(file).ifMatch(visit.form().text("version"));
        JsonNode answer = visit.call(call).body();
        return Response.done("Space file saved.", answer)
                .with(
                        "warnings",
                        answer.path("warnings")
                                .valueStream()
                                .map(JsonNode::asText)
                                .toList());
    }

    private static JsonNode parsed(AdminVisit visit) {
        return Document.parseWithAliases(text(visit), YAML);
    }

    private static Space validSpace(AdminVisit visit, JsonNode file) {
        Space space = SpaceFile.read(visit.space(), file);
        Logins.requireUsable(space);
        return space;
    }

    /** A wrong value is found by its field. Wrong syntax has none, and its message names the line. */
    private static Response mistake(AdminVisit visit, Refusal refusal) {
        Matcher place = PLACE.matcher(refusal.message());
        int line = refusal.field() != null
                ? Document.lineOf(text(visit), YAML, refusal.field()).orElse(1)
                : place.find() ? Integer.parseInt(place.group(1)) : 1;
        return Response.fragment("mistake")
                .with("line", line)
                .with("message", refusal.message().replaceFirst("^The body", "The file"));
    }

    private static byte[] text(AdminVisit visit) {
        return visit.form().text("file").getBytes(UTF_8);
    }
}
