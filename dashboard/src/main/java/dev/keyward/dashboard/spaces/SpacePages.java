package dev.keyward.dashboard.spaces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.Call;
import dev.keyward.api.calls.IfMatch;
import dev.keyward.api.login.Logins;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.operations.SpaceOperations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.dashboard.usage.UsageChart;
import dev.keyward.dashboard.usage.UsageCharts;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.spaces.SpaceWarnings;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A space's switch, its use, and its file. */
public final class SpacePages {
    static final String SPACE = "/spaces/{space}";

    private static final String YAML = "application/yaml";
    /** A file may take 512 KiB, and a form spends up to three bytes on each. */
    private static final int MAX_FORM_BYTES = 2 << 20;

    private static final Pattern PLACE = Pattern.compile("at line (\\d+), column");

    private final Operations operations;

    public SpacePages(Operations operations) {
        this.operations = operations;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(
                PageRoute.get(SPACE, this::overview),
                PageRoute.post(SPACE + "/switch", Lane.CONFIGURE, this::toggle),
                PageRoute.post(SPACE + "/signing-key", Lane.CONFIGURE, this::rotateSigningKey),
                PageRoute.get(SPACE + "/file", this::editor),
                new PageRoute<>("POST", SPACE + "/file/check", Lane.CONFIGURE, MAX_FORM_BYTES, true, this::check),
                PageRoute.post(SPACE + "/file", Lane.CONFIGURE, MAX_FORM_BYTES, this::save));
    }

    private Response overview(AdminVisit visit) throws InterruptedException {
        Space file = visit.file();
        UsageChart chart = visit.may(AdminRight.READ)
                ? UsageCharts.of(operations.usage(), visit, null, Urls.space(file.id()))
                : null;
        return Response.page("spaces/overview", visit.frame(requireNonNullElse(file.name(), file.id()), "Space"))
                .with("file", file)
                .with("chart", chart)
                .with(
                        "signingKeys",
                        file.tokens() == null
                                ? null
                                : operations.spaces().signingKeys(visit.call(AdminRight.READ_OR_CONFIGURE), file.id()))
                .with("mayConfigure", visit.may(AdminRight.CONFIGURE));
    }

    private Response toggle(AdminVisit visit) throws InterruptedException {
        boolean enabled = visit.form().text("enabled").equals("true");
        JsonNode file = Json.objectOf(visit.file()).put("enabled", enabled);
        Call<Admin> call = visit.call(AdminRight.CONFIGURE).onlyIf(IfMatch.parse(visit.versionRead()));
        Space switched = SpaceFile.read(visit.space(), PostedForm.bounded(file, SpaceOperations.MAX_FILE_BYTES));
        return Response.done(
                enabled ? "The space is on." : "The space is off.",
                operations.spaces().put(call, switched).propagation());
    }

    private Response rotateSigningKey(AdminVisit visit) throws InterruptedException {
        return Response.done(
                "Signing key rotated.",
                operations
                        .spaces()
                        .rotateSigningKey(visit.call(AdminRight.CONFIGURE), visit.space())
                        .propagation());
    }

    private Response editor(AdminVisit visit) throws InterruptedException {
        Space file = visit.file();
        return Response.page("spaces/file", visit.frame("Space file", "Space file"))
                .with("space", visit.space())
                .with("file", Json.objectOf(file))
                .with("yaml", SpaceYaml.of(Json.objectOf(file)))
                .with("version", visit.versionRead())
                .with("warnings", SpaceWarnings.of(file))
                .with("mayConfigure", visit.may(AdminRight.CONFIGURE));
    }

    /** Reads the text as a save would, and stores nothing. */
    private Response check(AdminVisit visit) throws InterruptedException {
        visit.require(AdminRight.CONFIGURE, visit.space());
        Space space;
        try {
            space = validSpace(visit, parsed(visit));
        } catch (RefusedException e) {
            return mistake(visit, e.refusal());
        }
        return verdict(space, IdlePreview.of(space, visit, operations.keys()));
    }

    private Response save(AdminVisit visit) throws InterruptedException {
        Call<Admin> call = visit.call(AdminRight.CONFIGURE).onlyIf(visit.formVersion());
        JsonNode file;
        Space space;
        try {
            file = parsed(visit);
            space = validSpace(visit, file);
        } catch (RefusedException e) {
            return mistake(visit, e.refusal()).header("HX-Retarget", "#verdict");
        }
        var unused = PostedForm.bounded(file, SpaceOperations.MAX_FILE_BYTES);
        IdlePreview idle = IdlePreview.of(space, visit, operations.keys());
        if (idle != null
                && !idle.takesNone()
                && !visit.form().text("idleDaysShown").equals(String.valueOf(idle.days()))) {
            return verdict(space, idle).header("HX-Retarget", "#verdict");
        }
        Confirmed<Space> saved = operations.spaces().put(call, space);
        return Response.done("Space file saved.", saved.propagation()).with("warnings", saved.allWarnings());
    }

    private static Response verdict(Space space, @Nullable IdlePreview idle) {
        return Response.fragment("spaces/mistake")
                .with("warnings", SpaceWarnings.of(space))
                .with("idle", idle);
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
    private Response mistake(AdminVisit visit, Refusal refusal) {
        Matcher place = PLACE.matcher(refusal.message());
        int line = refusal.field() != null
                ? Document.lineOf(text(visit), YAML, refusal.field()).orElse(1)
                : place.find() ? Integer.parseInt(place.group(1)) : 1;
        return Response.fragment("spaces/mistake")
                .with("line", line)
                .with("message", refusal.message().replaceFirst("^The body", "The file"));
    }

    private static byte[] text(AdminVisit visit) {
        return visit.form().text("file").getBytes(UTF_8);
    }
}
