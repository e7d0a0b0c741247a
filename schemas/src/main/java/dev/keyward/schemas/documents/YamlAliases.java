package dev.keyward.schemas.documents;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.events.SequenceStartEvent;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.Parser;

/**
 * Writes out the aliases and merge keys of a YAML document, as events for Jackson to read. Each event keeps its place in
 * the text, so a mistake in a shared value is reported where that value is written.
 *
 * <p>Jackson's own replaying parser stops at 10,000 events whatever their size, and cannot override a merged field.
 */
final class YamlAliases {
    /** What a space file may take without aliases, too. */
    private static final int MAX_EXPANDED_BYTES = 512 * 1024;

    /** Each takes 200 bytes while it is held. The routes of the largest space have 30,000. */
    private static final int MAX_EVENTS = 100_000;

    /** The quotes and the comma around a value in JSON, or a pair of brackets. */
    private static final int BYTES_AROUND = 3;

    /** A scalar; or a list or an object, whose children are its keys and values in turn. Aliases share one. */
    private record Node(
            Event start, List<Node> children, @Nullable Event end, long bytes, int levels) {}

    private final Parser source;
    private final int maxLevels;
    /** An anchor has no node until its value has ended, so that no value can hold itself. */
    private final Map<String, AtomicReference<@Nullable Node>> anchors = new HashMap<>();

    private long expandedBytes;
    private int eventsRead;

    private YamlAliases(Parser source, int textBytes, int maxLevels) {
        this.source = source;
        this.expandedBytes = textBytes;
        this.maxLevels = maxLevels;
    }

    /** Whether the event is an alias, or could be a merge key. */
    static boolean needsExpanding(Event event) {
        return event instanceof AliasEvent || isMergeKey(event);
    }

    /** The events of a text that takes {@code textBytes}. One that grows beyond the bounds is refused. */
    static List<Event> expand(Parser source, int textBytes, int maxLevels) {
        YamlAliases aliases = new YamlAliases(source, textBytes, maxLevels);
        List<Event> events = new ArrayList<>();
        while (source.peekEvent() != null) {
            if (source.peekEvent() instanceof NodeEvent) {
                flatten(aliases.node(0), events);
            } else {
                events.add(aliases.next());
            }
        }
        return events;
    }

    private Node node(int level) {
        NodeEvent start = (NodeEvent) next();
        if (start instanceof AliasEvent alias) {
            Node shared = resolve(alias);
            requireLevels(level + shared.levels(), alias);
            return shared;
        }
        AtomicReference<@Nullable Node> anchored = new AtomicReference<>();
        if (start.getAnchor() != null) {
            anchors.put(start.getAnchor(), anchored);
        }
        Node node = start instanceof ScalarEvent scalar
                ? new Node(start, List.of(), null, scalar.getValue().getBytes(UTF_8).length + BYTES_AROUND, 0)
                : container(start, level + 1);
        anchored.set(node);
        return node;
    }

    private Node container(Event start, int level) {
        requireLevels(level, start);
        List<Node> written = new ArrayList<>();
        while (!(source.peekEvent() instanceof CollectionEndEvent)) {
            written.add(node(level));
        }
        List<Node> children = start instanceof MappingStartEvent ? merged(written) : written;
        return new Node(
                start,
                children,
                next(),
                BYTES_AROUND + children.stream().mapToLong(Node::bytes).sum(),
                1 + children.stream().mapToInt(Node::levels).max().orElse(0));
    }

    private Node resolve(AliasEvent alias) {
        AtomicReference<@Nullable Node> anchored = anchors.get(alias.getAnchor());
        if (anchored == null) {
            throw invalid(
                    "uses an alias that no anchor before it defines",
                    alias,
                    "Mark the value with &name first, and put text that starts with * in quotes.");
        }
        Node shared = anchored.get();
        if (shared == null) {
            throw invalid("uses an alias inside the value that it stands for", alias, "Write the value out.");
        }
        expandedBytes += shared.bytes();
        if (expandedBytes > MAX_EXPANDED_BYTES) {
            throw Document.refusal(
                    ErrorCode.TOO_LARGE,
                    "grows beyond 512 KiB with the alias",
                    alias.getStartMark(),
                    "A space file may take that much with its aliases written out. Share less.");
        }
        return shared;
    }

    /** An object's own fields beat merged ones wherever they stand, and an earlier merged object beats a later. */
    private static List<Node> merged(List<Node> written) {
        List<Node> fields = new ArrayList<>();
        Set<String> names = new HashSet<>();
        Node merge = null;
        for (int i = 0; i < written.size(); i += 2) {
            Node key = written.get(i);
            if (!isMergeKey(key.start())) {
                names.add(nameOf(key));
                fields.addAll(written.subList(i, i + 2));
            } else if (merge == null) {
                merge = written.get(i + 1);
            } else {
                throw invalid("has << twice in one object", key.start(), "List them in one, as <<: [*a, *b].");
            }
        }
        if (merge == null) {
            return fields;
        }
        for (Node object : merge.start() instanceof SequenceStartEvent ? merge.children() : List.of(merge)) {
            if (!(object.start() instanceof MappingStartEvent)) {
                throw invalid(
                        "merges a value that is no object", object.start(), "Give << an object, or a list of objects.");
            }
            // Names are added afterwards, so that a field that is doubled in the merged object is still refused.
            List<String> added = new ArrayList<>();
            for (int i = 0; i < object.children().size(); i += 2) {
                String name = nameOf(object.children().get(i));
                if (!names.contains(name)) {
                    added.add(name);
                    fields.addAll(object.children().subList(i, i + 2));
                }
            }
            names.addAll(added);
        }
        return fields;
    }

    private static String nameOf(Node key) {
        if (!(key.start() instanceof ScalarEvent name)) {
            throw invalid("has a list or an object as the name of a field", key.start(), "Name it with text.");
        }
        return name.getValue();
    }

    private static boolean isMergeKey(Event event) {
        return event instanceof ScalarEvent scalar
                && scalar.getValue().equals("<<")
                && (scalar.getTag() == null ? scalar.isPlain() : scalar.getTag().equals(Tag.MERGE.getValue()));
    }

    private static void flatten(Node node, List<Event> events) {
        events.add(node.start());
        node.children().forEach(child -> flatten(child, events));
        if (node.end() != null) {
            events.add(node.end());
        }
    }

    private Event next() {
        if (++eventsRead > MAX_EVENTS) {
            throw new RefusedException(
                    ErrorCode.TOO_LARGE,
                    "A body with aliases may have at most 100,000 values and brackets. Send less.");
        }
        return source.getEvent();
    }

    private void requireLevels(int levels, Event at) {
        if (levels > maxLevels) {
            throw invalid("is too deep", at, "Nest at most " + maxLevels + " levels deep, with aliases written out.");
        }
    }

    private static RefusedException invalid(String problem, Event at, String remedy) {
        return Document.refusal(ErrorCode.INVALID_REQUEST, problem, at.getStartMark(), remedy);
    }
}
