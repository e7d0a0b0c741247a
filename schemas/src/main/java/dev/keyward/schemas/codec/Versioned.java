package dev.keyward.schemas.codec;

/**
 * A stored value whose format has several versions. A version has the number of the {@link FormatLevel} that brought it.
 *
 * <p>Readers skip fields that they do not know, and stop at a version that they do not know. So whatever restricts
 * access, or would be lost if an older node wrote the value back, needs a new version.
 */
public interface Versioned {
    /** The lowest version that can say this value. Override it where a {@link Since} cannot say it. */
    default int formatVersion() {
        return FormatVersions.ofParts(this);
    }
}
