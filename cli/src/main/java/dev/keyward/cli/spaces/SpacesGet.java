package dev.keyward.cli.spaces;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.dataformat.yaml.util.StringQuotingChecker;
import dev.keyward.cli.client.ApiResponse;
import dev.keyward.cli.options.ClientOptions;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(name = "get", description = "Show a space, with its defaults filled in, as a file that 'apply' takes.")
final class SpacesGet implements Callable<Integer> {
    @Mixin
    SpaceArgument space;

    @Mixin
    ClientOptions client;

    @Override
    public Integer call() throws JsonProcessingException {
        ApiResponse answer = client.admin().send(space.get(client));
        String yaml = YAMLMapper.builder(YAMLFactory.builder()
                        .stringQuotingChecker(new QuoteMergeKey())
                        .build())
                .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER, YAMLGenerator.Feature.SPLIT_LINES)
                .enable(YAMLGenerator.Feature.INDENT_ARRAYS_WITH_INDICATOR)
                .build()
                .writeValueAsString(answer.body());
        String etag = answer.etag() == null ? "" : "# etag " + answer.etag() + "\n";
        client.output().result(answer, (etag + yaml).lines().toArray(String[]::new));
        return ExitCode.OK;
    }

    /** Without quotes, a field named {@code <<} would be read as a merge. */
    private static final class QuoteMergeKey extends StringQuotingChecker.Default {
        private static final long serialVersionUID = 1;

        @Override
        public boolean needToQuoteName(String name) {
            return name.equals("<<") || super.needToQuoteName(name);
        }
    }
}
