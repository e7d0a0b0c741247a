package dev.keyward.dashboard.spaces;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Writes a space as people write its file: one line to a scope or a route, without their defaults. */
final class SpaceYaml {
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z/][\\w ./+-]*(?<! )");
    private static final Map<String, String> DEFAULTS =
            Map.of("grants", "[]", "adminOnly", "false", "scopes", "[]", "anonymous", "false", "keys", "true");

    private SpaceYaml() {}

    static String of(ObjectNode space) {
        ObjectNode file = space.deepCopy();
        Stream.concat(
                        file.path("scopes").valueStream(),
                        file.at("/gateway/routes").valueStream())
                .forEach(entry -> entry.properties()
                        .removeIf(field -> field.getValue().toString().equals(DEFAULTS.get(field.getKey()))));
        DumperOptions options = new DumperOptions();
        options.setSplitLines(false);
        options.setIndicatorIndent(2);
        options.setIndentWithIndicator(true);
        StringWriter text = new StringWriter();
        new Yaml(options).serialize(node(file, false), text);
        return text.toString();
    }

    private static Node node(JsonNode json, boolean inList) {
        if (json.isObject()) {
            List<NodeTuple> fields = json.properties().stream()
                    .map(field -> new NodeTuple(text(field.getKey()), node(field.getValue(), false)))
                    .toList();
            // A custom error has a body, which is too long for one line.
            return new MappingNode(Tag.MAP, fields, inList && !json.has("body") ? FlowStyle.FLOW : FlowStyle.BLOCK);
        }
        if (json.isArray()) {
            List<Node> items = json.valueStream().map(item -> node(item, true)).toList();
            return new SequenceNode(
                    Tag.SEQ,
                    items,
                    json.valueStream().anyMatch(JsonNode::isContainerNode) ? FlowStyle.BLOCK : FlowStyle.FLOW);
        }
        if (json.isTextual()) {
            return text(json.textValue());
        }
        Tag tag = json.isNull()
                ? Tag.NULL
                : json.isBoolean() ? Tag.BOOL : json.toString().matches("-?\\d+") ? Tag.INT : Tag.FLOAT;
        return new ScalarNode(tag, json.toString(), null, null, ScalarStyle.PLAIN);
    }

    /** The library also quotes plain text that would be read as something else, such as {@code true}. */
    private static Node text(String text) {
        return new ScalarNode(
                Tag.STR,
                text,
                null,
                null,
                PLAIN.matcher(text).matches() ? ScalarStyle.PLAIN : ScalarStyle.DOUBLE_QUOTED);
    }
}
