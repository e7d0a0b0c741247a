package dev.keyward.dashboard.spaces;

import static dev.keyward.dashboard.spaces.SpaceInput.Kind.BOX;
import static dev.keyward.dashboard.spaces.SpaceInput.Kind.LIMITS;
import static dev.keyward.dashboard.spaces.SpaceInput.Kind.NUMBER;
import static dev.keyward.dashboard.spaces.SpaceInput.Kind.TEXT;
import static dev.keyward.dashboard.spaces.SpaceInput.Kind.WORDS;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A part of a space file that has a form. The form changes only the fields that it has inputs for.
 *
 * @param noun what one entry is called
 * @param pointer where its entries are in the file
 * @param whenEmpty what it means to have no entry
 */
public record SpacePart(
        String id, String title, String noun, Shape shape, String pointer, String whenEmpty, List<SpaceInput> inputs) {
    private static final String LIKE = "Such as 60 per minute, 5000 per day.";

    /** Whether it is fields of the file itself, a list whose entries go by their position, or a map by names. */
    public enum Shape {
        FIELDS,
        LIST,
        MAP
    }

    public static final List<SpacePart> ALL = List.of(
            fields(
                    "general",
                    "General",
                    new SpaceInput("name", "Name", TEXT, ""),
                    new SpaceInput("keyPrefix", "Key prefix", TEXT, "The start of every new secret."),
                    new SpaceInput("defaultScopes", "Default scopes", WORDS, "For a key that names none."),
                    new SpaceInput("owners.defaultPlan", "Default plan", TEXT, "For an owner who has none."),
                    new SpaceInput("timeZone", "Time zone", TEXT, "For calendar limits, such as Europe/Berlin.")),
            new SpacePart(
                    "scopes",
                    "Scopes",
                    "scope",
                    Shape.LIST,
                    "/scopes",
                    "Keys may hold any scope. Once one is listed, all others are refused.",
                    List.of(
                            new SpaceInput("name", "Name", TEXT, "Such as orders:read."),
                            new SpaceInput("description", "Description", TEXT, ""),
                            new SpaceInput("grants", "Also grants", WORDS, "Other scopes, separated by spaces."),
                            new SpaceInput("adminOnly", "Only administrators give it", BOX, ""),
                            new SpaceInput("optIn", "Only for owners who are opted in", BOX, ""))),
            fields(
                    "limits",
                    "Limits",
                    new SpaceInput("limits.perKey", "Each key", LIMITS, LIKE),
                    new SpaceInput("limits.perOwner", "Each owner", LIMITS, "A plan's limits replace these."),
                    new SpaceInput("limits.anonymous", "Each anonymous address", LIMITS, ""),
                    new SpaceInput("keys.maxPerOwner", "Keys per owner", NUMBER, ""),
                    new SpaceInput("keys.maxLifetimeDays", "Days that a key may live", NUMBER, "")),
            new SpacePart(
                    "plans",
                    "Plans",
                    "plan",
                    Shape.MAP,
                    "/plans",
                    "All owners have the space's limits.",
                    List.of(
                            new SpaceInput("limits", "Limits", LIMITS, LIKE),
                            new SpaceInput("scopes", "Scopes", WORDS, "The most that its keys can do. Empty is all."),
                            new SpaceInput("maxKeys", "Keys per owner", NUMBER, ""))),
            new SpacePart(
                    "routes",
                    "Routes",
                    "route",
                    Shape.LIST,
                    "/gateway/routes",
                    "Any valid key passes on every path. Once a route is listed, keys are refused on all others.",
                    List.of(
                            new SpaceInput("path", "Path", TEXT, "Such as /orders/{id} or /files/*."),
                            new SpaceInput("methods", "Methods", WORDS, "Such as GET POST. Empty is any."),
                            new SpaceInput("scopes", "Needs", WORDS, "Scopes, separated by spaces."),
                            new SpaceInput(
                                    "cost", "Cost", NUMBER, "What a call spends of limits and credits. Empty is 1."),
                            new SpaceInput("keys", "Admits keys", BOX, ""),
                            new SpaceInput("anonymous", "Admits callers without a key", BOX, ""))));

    private static SpacePart fields(String id, String title, SpaceInput... inputs) {
        return new SpacePart(
                id, title, id.equals("general") ? "general settings" : id, Shape.FIELDS, "", "", List.of(inputs));
    }

    static SpacePart named(String id) {
        return ALL.stream()
                .filter(part -> part.id.equals(id))
                .findFirst()
                .orElseThrow(() -> new RefusedException(ErrorCode.NOT_FOUND, "A space file has no such form."));
    }

    /** By their positions from 1, or their names. */
    public Map<String, JsonNode> entries(JsonNode file) {
        Map<String, JsonNode> entries = new LinkedHashMap<>();
        JsonNode all = file.at(pointer);
        switch (shape) {
            case FIELDS -> entries.put("", all);
            case LIST -> all.forEach(entry -> entries.put(String.valueOf(entries.size() + 1), entry));
            case MAP -> all.forEachEntry(entries::put);
        }
        return entries;
    }

    /** What a list of entries calls this one. */
    public String nameOf(String key, JsonNode entry) {
        return shape == Shape.MAP ? key : inputs.get(0).text(entry);
    }

    /** The rest of an entry, in a line. */
    public String summaryOf(JsonNode entry) {
        return inputs.stream()
                .skip(shape == Shape.MAP ? 0 : 1)
                .filter(input -> !input.text(entry).isEmpty())
                .map(input -> input.kind() == BOX ? input.label() : input.label() + ": " + input.text(entry))
                .collect(Collectors.joining(" · "));
    }

    /** The entry with this key, or a new one if the key is empty. */
    ObjectNode entry(ObjectNode file, String key) {
        if (key.isEmpty() && shape != Shape.FIELDS) {
            return id.equals("routes") ? Json.object().put("keys", true) : Json.object();
        }
        if (entries(file).get(key) instanceof ObjectNode entry) {
            return entry;
        }
        throw new RefusedException(ErrorCode.NOT_FOUND, "The space has no such " + noun + ". Reload the page.");
    }

    /** The form's field {@code place} moves a list's entry, and names a map's new one. */
    void save(ObjectNode file, String key, PostedForm form) {
        ObjectNode entry = entry(file, key);
        inputs.forEach(input -> input.apply(form, entry));
        String place = form.text("place").strip();
        if (shape == Shape.MAP && key.isEmpty()) {
            if (place.isEmpty() || file.at(pointer).has(place)) {
                throw new Refusal(
                                ErrorCode.INVALID_REQUEST,
                                "Give the " + noun + " a name that no other has.",
                                "place",
                                null)
                        .exception();
            }
            file.withObject(pointer).set(place, entry);
        } else if (shape == Shape.LIST) {
            ArrayNode list = file.withArray(pointer);
            if (!key.isEmpty()) {
                list.remove(Integer.parseInt(key) - 1);
            }
            list.insert(place.matches("[1-9]\\d{0,5}") ? Integer.parseInt(place) - 1 : list.size(), entry);
        }
    }

    void remove(ObjectNode file, String key) {
        var unused = entry(file, key);
        if (shape == Shape.FIELDS || key.isEmpty()) {
            throw new RefusedException(ErrorCode.INVALID_REQUEST, "Choose the entry to remove.");
        } else if (shape == Shape.LIST) {
            file.withArray(pointer).remove(Integer.parseInt(key) - 1);
        } else {
            file.withObject(pointer).remove(key);
        }
        if (file.at(pointer).isEmpty()) {
            JsonPointer place = JsonPointer.compile(pointer);
            file.withObject(place.head()).remove(place.last().getMatchingProperty());
        }
    }
}
