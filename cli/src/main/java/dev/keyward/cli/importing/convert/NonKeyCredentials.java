package dev.keyward.cli.importing.convert;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.importing.columns.BadRowException;
import dev.keyward.cli.importing.columns.ImportField;
import dev.keyward.cli.importing.columns.Row;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Knows the credentials that are exported like API keys, and are none: their callers prove more than one string. */
final class NonKeyCredentials {
    private static final Pattern JWT_ALGORITHM = Pattern.compile("[HREP]S(256K?|384|512)|EdDSA");
    private static final Set<String> KONG_CONSUMER = Set.of("consumerid", "consumer");

    private NonKeyCredentials() {}

    static void refuse(Row row) {
        List<String> headings = row.layout().plainHeadings();
        JsonNode algorithm =
                headings.contains("algorithm") ? row.at(headings.indexOf("algorithm"), ImportField.META) : null;
        if (has(row, "rsapublickey")
                || (algorithm != null
                        && JWT_ALGORITHM.matcher(algorithm.asText()).matches())) {
            throw refusal("a JWT credential", " Its 'key' is the issuer's name, which every token shows.");
        } else if (Collections.disjoint(headings, KONG_CONSUMER) || has(row, "key")) {
            return;
        }
        if (has(row, "clientid") && has(row, "clientsecret")) {
            throw refusal("an OAuth 2 client", "");
        } else if (has(row, "username") && has(row, "secret")) {
            throw refusal("an HMAC credential", "");
        } else if (has(row, "username") && has(row, "password")) {
            throw refusal("a basic-auth credential", "");
        }
    }

    private static boolean has(Row row, String heading) {
        int position = row.layout().plainHeadings().indexOf(heading);
        return position >= 0 && row.at(position, ImportField.META) != null;
    }

    private static BadRowException refusal(String kind, String why) {
        return new BadRowException("The row is " + kind + ", not an API key." + why + " From Kong, export /key-auths.");
    }
}
