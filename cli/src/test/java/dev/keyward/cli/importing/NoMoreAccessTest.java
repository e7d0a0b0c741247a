package dev.keyward.cli.importing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.cli.Run;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command loses no row, and nothing that held a key back. In the tables, K1 and K2 are secrets and ~ ends a line. */
class NoMoreAccessTest {
    private static RecordingServer server;

    @BeforeAll
    static void start() throws IOException {
        server = new RecordingServer();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            key,name~K1,a~name;key~b;K2                                       | Line 3: this is a second header
            key,name~K1,a~"name";"key"~b;K2                                   | Line 3: this is a second header
            key,name~K1,a~Label,Token~K2,b                                    | Line 3: this is a second header
            key~K1~sha256~K2                                                  | Line 3: this is a second header
            key,name,enabled~K1,a,true~key,name,disabled~K2,b,true            | Line 3: this is a second header
            key,name~K1,a~key,name,enabled~K2,b,false                         | Line 3: this is a second header
            {"keys": [{"key": "K1"}], "scopes": []}                           | has 'scopes'
            {"keys": [{"key": "K1"}], "status": "suspended"}                  | has 'status'
            {"results": [{"key": "K1"}], "expires_at": "2031-01-01"}          | has 'expires_at'
            {"defaults": {"enabled": false}, "data": [{"key": "K1"}]}         | has 'defaults.enabled'
            {"meta": {"page": 1, "enabled": false}, "data": [{"key": "K1"}]}  | has 'meta'
            {"keys": [{"key": "K1"}], "revokedIds": ["k1"]}                   | has 'revokedIds'
            {"key": "K2", "older": [{"key": "K1"}]}                           | has 'key'
            {"enabled": false, "keys": [{"key": "K1"}, {"ke                   | has 'enabled'
            {"keys": [{"key": "K1"}]}~{"keys": [{"key": "K2"}], "owner": "b"} | Line 2: beside the list
            {"keys": [{"key": "K1"}], "revoked_keys": [{"key": "K2"}]}        | 'revoked_keys' seems to hold keys that are out of use
            {"live": [{"key": "K1"}], "test": [{"key": "K2"}]}                | 'test' is a second list
            key,key_auth_id~K1,ks_1~K2,ks_2                                   | Line 3: 'key_auth_id' is 'ks_2'
            {"key": "K1", "configId": "public"}~{"key": "K2"}                 | Line 2: 'configId' is 'default'
            {"_format_version": "3.0", "consumers": []}                       | decK JSON
            keys:~- key: K1~  owner: a                                        | this is YAML
            INSERT INTO keys VALUES ('K1');                                   | this is SQL
            """)
    void aFaultOfTheWholeFileSendsNothing(String file, String message) {
        assertThat(run(file, "--batch-size=1").failures()).contains(message).doesNotContain("plain-secret");
        assertThat(server.bodies).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            key,owner~K1,"1,23457E+15"                                       | a spreadsheet rounded it
            key,owner~K1,1E+15                                               | a spreadsheet rounded it
            {"key": "K1", "owner": 1.23457e15}                               | a spreadsheet rounded it
            key~1.23456789012346E+31                                         | a spreadsheet rounded it
            key,owner~K1,#REF!                                               | in place of the value
            key,owner~K1,[object Object]                                     | in place of the value
            key,scopes~K1,#N/A                                               | in place of the value
            key,owner~K1,3-Mar                                               | made a date of it
            key~Till in the new shop                                         | has spaces
            key,allowed_origins~K1,https://shop.example                      | 'allowed_origins' restricts the key
            key,name,read_only~K1,a,true                                     | 'read_only' restricts the key
            key,name,read_only~K1,a                                          | has 2 values
            key,blocked_ips~K1,192.0.2.1                                     | 'blocked_ips' restricts the key
            {"key": "K1", "restrictions": {"api": {"targets": ["maps"]}}}    | 'restrictions.api.targets' restricts the key
            key,not_before~K1,2999-01-01                                     | does not work yet
            key,alowedIps~K1,192.0.2.1                                       | --column allowedIps=alowedIps
            key,enable~K1,false                                              | --column enabled=enable
            key,expiresAt,valid_until~K1,,2031-01-01                         | --column expiresAt=valid_until
            key,expires_in~K1,3600                                           | 'expires_in' is the seconds left
            key,valid_until~K1,soon                                          | In the column 'valid_until'
            key,remaining~K1,few                                             | 'remaining' must be a number
            {"key": "K1", "scopes": "{'admin': False, 'read': True}"}        | or an object of lists
            {"key": "K1", "scopes": "{'files': ['read', 'admin']}"}          | or an object of lists
            {"key": "K1", "scopes": "[{'name': 'admin', 'on': False}]"}      | or an object of lists
            {"key": "K1", "scopes": "[\\"read\\", \\"admin"}                   | or an object of lists
            key,permissions~K1,*                                             | --column scopes=permissions
            {"key": "K1", "scopes": {"*": ["read"]}}                         | has a *
            key,secret~K1,K2                                                 | half of a pair
            key,algorithm~K1,RS256                                           | a JWT credential
            {"consumer": {"id": "c"}, "username": "u", "secret": "K1"}       | an HMAC credential
            {"consumer": {"id": "c"}, "username": "u", "password": "K1"}     | a basic-auth credential
            {"consumer": {"id": "c"}, "client_id": "c", "client_secret": "K1"} | an OAuth 2 client
            K1,a~key,name                                                    | Line 1: The row stands above the header
            key,enabled~K1,true~K1,of                                        | Line 2: The row on line 3 has the same secret, and cannot be read
            key,name,enabled~K1,a,true~K1,b,c,false                          | Line 2: The row on line 3 has the same secret, and cannot be read
            key,scopes~K1,a b~K1,a b~K1,a                                    | Line 3: The row on line 4 has the same secret, and differs in 'scopes'
            key,allowedIps~K1,192.0.2.1~K1,                                  | differs in 'allowedIps'
            key,owner,expiresAt~K1,a,~K1,b,2031-01-01                        | differs in 'expiresAt', 'owner'
            """)
    void aDoubtfulRowIsNotSent(String file, String message) {
        assertThat(run(file).failures()).contains(message).doesNotContain("plain-secret");
        assertThat(server.rows()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            key,is_blocked~K1,1                                                     | enabled    | false
            key,user_banned~K1,t                                                    | enabled    | false
            key,is_expired~K1,true                                                  | enabled    | false
            key,enabled~K1,0.0                                                      | enabled    | false
            {"key": "K1", "consumer": {"enabled": false}}                           | enabled    | false
            {"key": "K1", "credits": {"remaining": 0}}                              | credits    | 0
            key,credits~K1,12.0                                                     | credits    | 12
            key,remaining~K1,-3                                                     | credits    | 0
            key,remaining_requests,refill_amount~K1,0,NULL                          | credits    | 0
            key,remaining,refillAmount,refillInterval~K1,0,10,                      | credits    | 0
            key,remaining,refillAmount,refillInterval~K1,0,10,60000                 | limits     | [{"limit":10,"windowSeconds":60}]
            key,remaining,refillAmount,refillInterval~K1,0,10,86400000              | limits     | [{"limit":10,"per":"day"}]
            key,remaining,refill_amount,refill_day~K1,3,10,NULL                     | limits     | [{"limit":10,"per":"day"}]
            key,remaining,refill_amount,refill_day~K1,3,10,1                        | limits     | [{"limit":10,"per":"month"}]
            key,remaining,refill_amount,refill_day~K1,3,10,1                        | credits    |
            key,remaining,refill_amount,refill_day~K1,3,10,15                       | credits    | 3
            {"key": "K1", "credits": {"remaining": 3, "refill": {"interval": "daily", "amount": 9}}} | limits     | [{"limit":9,"per":"day"}]
            key,api_deleted_at_m~K1,1750000000000                                   | revoked    | true
            key,allowed_cidrs~K1,192.0.2.0/24                                       | allowedIps | ["192.0.2.0/24"]
            {"key": "K1", "restrictions": {"allowedIps": ["192.0.2.1"]}}            | allowedIps | ["192.0.2.1"]
            key,not_after~K1,2031-01-01                                             | expiresAt  | "2031-01-01"
            key,ttl,expiresAt~K1,60,2031-01-01                                      | expiresAt  | "2031-01-01"
            key,permissions~K1,read                                                 | scopes     | ["read"]
            key,scopes~K1,NULL                                                      | scopes     | []
            key,preset~K1,                                                          | scopes     | []
            {"key": "K1"}~{"key": "K2", "scopes": ["read"]}                         | scopes     | []
            key~K1                                                                  | scopes     |
            key,rateLimitEnabled,rateLimitMax,rateLimitTimeWindow~K1,t,10,1500      | limits     | [{"limit":10,"windowSeconds":2}]
            key,rateLimitEnabled,rateLimitMax,rateLimitTimeWindow~K1,f,10,1500      | limits     |
            {"key": "K1", "limits": [{"limit": "9"}],},~{"key": "K2"}               | limits     | [{"limit":9}]
            key,lastUsedAt~K1,0.0                                                   | lastUsedAt |
            key,owner~K1,123e4567                                                   | owner      | "123e4567"
            key,owner~K1,1234567890123456789                                        | owner      | "1234567890123456789"
            key,owner~K1,="007"                                                     | owner      | "007"
            """)
    void whatHeldAKeyBackIsSent(String file, String field, String json) {
        run(file).succeeded();

        assertThat(server.rows().get(0).path(field)).hasToString(json == null ? "" : json);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "API keys~Exported,2025-01-01T10:00:00Z~name,key~a,K1~\uFEFFName,KEY~b,K2",
                "owner,name,key,status~owner,key,K1,active~b,Token,K2,active",
                "key,read_only,allowed_origins,not_before,last_used_ip~K1,false,,2020-01-01,192.0.2.1~K2,,*,,",
                "key,configId~K1,default~K2,",
                "{'status': 'ok', 'meta': {'requestId': 'r'}, 'data': [{'key': 'K1'}, {'key': 'K2'}], 'total': 2, 'next': null}"
            })
    void anOrdinaryExportIsRead(String file) {
        assertThat(run(file.replace('\'', '"')).succeeded().out()).contains("2 imported");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            key,remaining,refill_amount~K1,5,10                            | no limit matches its refill
            key,owner~K1,1234567890123450000                               | ends in zeros
            {"items": [{"key": "K1"}], "NextToken": "abc"}                 | next page
            {"data": [{"key": "K1"}], "pagination": {"hasMore": true}}     | next page
            {"data": [{"key": "K1"}], "region": "eu"}                      | ignored: region
            a,K2~key,name~K1,b                                             | Line 1 stands above the header
            key~K1~K1                                                      | On line 3, a row that repeats an earlier one
            """)
    void whatMayBeLostIsSaid(String file, String warning) {
        assertThat(run(file).succeeded().err()).contains(warning);
        assertThat(server.rows()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"key": "K1", "scopes": "{read,\\"no admin\\"}"}     | ["read","no admin"]
            {"key": "K1", "scopes": "{\\"a,admin\\",b}"}         | ["a,admin","b"]
            {"key": "K1", "scopes": "['read', 'no admin']"}      | ["read","no admin"]
            {"key": "K1", "scopes": "{a,b}"}                     | ["a","b"]
            {"key": "K1", "scopes": "[a b]"}                     | ["a","b"]
            """)
    void aQuotedItemOfAListStaysOneItem(String file, String scopes) {
        run(file).succeeded();

        assertThat(server.rows().get(0).path("scopes")).hasToString(scopes);
    }

    @Test
    void flagsSettleADoubt() {
        assertThat(run("key,read_only,blocked~K1,true,true", "--ignore=readOnly", "--ignore=blocked")
                        .succeeded()
                        .err())
                .isEmpty();
        assertThat(server.rows().get(0).has("enabled")).isFalse();

        run("{\"key\": \"K1\"}~{\"key\": \"K2\", \"networks\": [\"192.0.2.1\"]}", "--column=allowedIps=networks")
                .succeeded();
        assertThat(server.rows()).map(row -> row.has("allowedIps")).containsExactly(false, true);
    }

    @Test
    void rowsOfOneSecretMeetHoweverFarApart() {
        String between = IntStream.range(0, 6_000)
                .mapToObj(i -> "a,secret-between-" + i + ",\n")
                .collect(Collectors.joining());
        Run run = run(
                "owner,key,revoked~a,K1,~a,K2,yes~a,the-same-twice-01,~refused,refused-twice-002,~" + between
                        + "a,K1,yes~a,K2,~a,the-same-twice-01,~refused,refused-twice-002,",
                "--dry-run",
                "--json");

        assertThat(run.json().findValuesAsText("line")).containsExactly("2", "5", "6007", "6009");
        assertThat(List.of("imported", "unchanged", "skipped"))
                .map(count -> run.json().path(count).asInt())
                .containsExactly(6_001, 1, 2);
    }

    @Test
    void twoStrayQuotesDoNotMakeOneRowOfTwo() {
        assertThat(run("owner,name,key~a,\"Till,K1~b,Disk 5\",K2").failures()).contains("Line 2", "quote");
        assertThat(server.rows()).map(row -> row.path("owner").asText()).containsExactly("b");
    }

    @Test
    void ofRowsThatDifferOnlyInNameTheLaterFails() {
        assertThat(run("key,name~K1,a~K1,b").failures()).contains("Line 3", "differs in 'name'");
        assertThat(server.rows()).map(row -> row.path("name").asText()).containsExactly("a");
    }

    private static Run run(String file, String... flags) {
        String[] all = new String[flags.length + 1];
        System.arraycopy(flags, 0, all, 1, flags.length);
        all[0] = "--owner=o";
        return server.run(
                file.replace('~', '\n').replace("K1", "a-plain-secret-0001").replace("K2", "a-plain-secret-0002"), all);
    }
}
