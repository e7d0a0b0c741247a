package dev.keyward.dashboard.spaces;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.calls.IfMatch;
import dev.keyward.api.operations.Operations;
import dev.keyward.api.operations.SpaceOperations;
import dev.keyward.api.routing.Lane;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.html.Response;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.schemas.answers.Confirmed;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.spaces.SpaceWarnings;
import java.util.List;

/** The forms that edit a space file part by part. */
public final class SpaceForms {
    private static final String PART = SpacePages.SPACE + "/parts/{part}";

    private final Operations operations;

    public SpaceForms(Operations operations) {
        this.operations = operations;
    }

    public List<PageRoute<AdminVisit>> routes() {
        return List.of(
                PageRoute.get(PART, this::form),
                PageRoute.post(PART, Lane.CONFIGURE, this::save),
                PageRoute.post(PART + "/remove", Lane.CONFIGURE, this::remove));
    }

    private Response form(AdminVisit visit) throws InterruptedException {
        SpacePart part = SpacePart.named(visit.path("part"));
        ObjectNode file = Json.objectOf(asShown(visit, visit.parameter("version")));
        String key = visit.parameter("entry");
        return Response.fragment(visit.parameter("remove").isEmpty() ? "spaces/partForm" : "spaces/partRemoval")
                .with("space", visit.space())
                .with("version", visit.versionRead())
                .with("part", part)
                .with("key", key)
                .with("entry", part.entry(file, key))
                .with("entries", part.entries(file).size());
    }

    private Response save(AdminVisit visit) throws InterruptedException {
        Space before = asShown(visit, visit.form().text("version"));
        ObjectNode file = Json.objectOf(before);
        SpacePart.named(visit.path("part")).save(file, visit.form().text("entry"), visit.form());
        return put(visit, before, file);
    }

    private Response remove(AdminVisit visit) throws InterruptedException {
        Space before = asShown(visit, visit.form().text("version"));
        ObjectNode file = Json.objectOf(before);
        SpacePart.named(visit.path("part")).remove(file, visit.form().text("entry"));
        return put(visit, before, file);
    }

    /** In another version, a position may be another entry's. */
    private static Space asShown(AdminVisit visit, String version) throws InterruptedException {
        visit.require(AdminRight.CONFIGURE, visit.space());
        Space file = visit.file();
        if (!version.equals(visit.versionRead())) {
            throw new RefusedException(ErrorCode.PRECONDITION_FAILED, "The space has changed. Reload the page.");
        }
        return file;
    }

    private Response put(AdminVisit visit, Space before, ObjectNode file) throws InterruptedException {
        Space space = SpaceFile.read(visit.space(), PostedForm.bounded(file, SpaceOperations.MAX_FILE_BYTES));
        // Those that stood before are on the page already.
        List<String> known = SpaceWarnings.of(before);
        Confirmed<Space> saved = operations
                .spaces()
                .put(visit.call(AdminRight.CONFIGURE).onlyIf(IfMatch.parse(visit.versionRead())), space);
        return Response.done("Space file saved.", saved.propagation())
                .with(
                        "warnings",
                        saved.allWarnings().stream()
                                .filter(warning -> !known.contains(warning))
                                .toList());
    }
}
