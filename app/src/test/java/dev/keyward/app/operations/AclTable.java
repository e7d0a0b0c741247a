package dev.keyward.app.operations;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** The table of docs/reference/kafka-acls.md. */
final class AclTable {
    private AclTable() {}

    static Set<AclBinding> read(String prefix) throws IOException {
        Set<AclBinding> acls = new HashSet<>();
        for (String line : Files.readAllLines(Path.of("../docs/reference/kafka-acls.md"))) {
            if (line.startsWith("| ") && line.contains("`")) {
                String[] cells = line.replace("`", "").split("\\|", -1);
                for (String user : words(cells[1])) {
                    for (String name : words(cells[3])) {
                        ResourcePattern resource = new ResourcePattern(
                                ResourceType.fromString(constant(cells[2])),
                                prefix + name.replace("*", ""),
                                name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL);
                        words(cells[4])
                                .forEach(operation -> acls.add(new AclBinding(resource, allow(user, operation))));
                    }
                }
            }
        }
        return acls;
    }

    private static AccessControlEntry allow(String user, String operation) {
        return new AccessControlEntry(
                "User:" + user, "*", AclOperation.fromString(constant(operation)), AclPermissionType.ALLOW);
    }

    private static List<String> words(String cell) {
        return List.of(cell.strip().split(", ", -1));
    }

    private static String constant(String camelCase) {
        return camelCase.strip().replaceAll("(?<=[a-z])(?=[A-Z])", "_");
    }
}
