package dev.keyward.schemas.documents;

import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.Reader;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.events.Event;

/** Makes parsers that read a text with its aliases written out, and that type its values as any other's. */
final class ExpandingYamlFactory extends YAMLFactory {
    private static final long serialVersionUID = 1;

    ExpandingYamlFactory(YAMLFactory plain) {
        super(plain, null);
    }

    @Override
    protected YAMLParser _createParser(byte[] text, int offset, int length, IOContext context) throws IOException {
        Reader reader = _createReader(text, offset, length, null, context);
        return new YAMLParser(context, _parserFeatures, _yamlParserFeatures, _loaderOptions, _objectCodec, reader) {
            private @Nullable Iterator<Event> events;

            @Override
            protected @Nullable Event getEvent() {
                if (events == null) {
                    events = YamlAliases.expand(
                                    _yamlParser, length, streamReadConstraints().getMaxNestingDepth())
                            .iterator();
                }
                return events.hasNext() ? events.next() : null;
            }
        };
    }
}
