package dev.keyward.registry.rules;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.schemas.keys.OwnerSettings;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.spaces.Scopes;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.StreamSupport;

/** Tells the changes that only take access away, and so never lapse. When in doubt, a change is not one of them. */
final class NarrowingChanges {
    /** Settings that no check depends on. {@code meta} is not among them, since services read rights from it. */
    private static final Set<String> LABELS = Set.of("name", "description");

    private NarrowingChanges() {}

    static boolean test(Change change, Ledger ledger) {
        if (change instanceof Change.KeyUpdated updated) {
            return narrows(updated.changes(), updated.previous());
        }
        if (change instanceof Change.OwnerUpdated updated) {
            return narrows(updated.changes(), updated.previous());
        }
        if (change instanceof Change.SpaceConfigured configured) {
            ConfiguredSpace current = ledger.space(configured.file().id());
            return current != null
                    && Json.objectOf(current.space()).put("enabled", false).equals(Json.objectOf(configured.file()));
        }
        return change instanceof Change.KeyRevoked
                || change instanceof Change.KeyLeaked
                || change instanceof Change.OwnerKeysRevoked;
    }

    private static boolean narrows(ObjectNode changes, ObjectNode previous) {
        List<String> settings = changes.properties().stream()
                .map(Map.Entry::getKey)
                .filter(name -> !LABELS.contains(name))
                .toList();
        return !settings.isEmpty()
                && settings.stream().allMatch(name -> narrows(name, previous.path(name), changes.path(name)));
    }

    private static boolean narrows(String setting, JsonNode before, JsonNode after) {
        if (setting.equals("optInScopes")) {
            return texts(before).containsAll(texts(after));
        }
        return !after.isNull()
                && switch (setting) {
                    case "enabled" -> !after.booleanValue();
                    case OwnerSettings.OWN_SWITCH -> after.booleanValue();
                    case "scopes" ->
                        texts(after).stream().allMatch(scope -> texts(before).contains(scope));
                    case "deniedScopes" ->
                        texts(before).stream().allMatch(scope -> Scopes.anyCovers(texts(after), scope));
                    case "expiresAt" ->
                        before.isNull() || Instant.parse(after.asText()).isBefore(Instant.parse(before.asText()));
                    case "allowedIps" ->
                        before.isNull() || new IpRanges(texts(before)).covers(new IpRanges(texts(after)));
                    default -> false;
                };
    }

    private static List<String> texts(JsonNode list) {
        return StreamSupport.stream(list.spliterator(), false)
                .map(JsonNode::asText)
                .toList();
    }
}
