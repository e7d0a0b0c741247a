@import dev.keyward.dashboard.html.Formats
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.spaces.IdlePreview
@param IdlePreview idle
!{var span = Formats.count(idle.days(), "day");}
<div id="idle-keys" class="${idle.takesNone() ? "notice" : "notice warn"}">
  @if(idle.takesNone())
    <p>No key has been idle for ${span}, so saving disables none now.</p>
  @else
    <input type="hidden" name="idleDaysShown" value="${idle.days()}">
    <p>Not saved yet. Saving disables the keys that have been idle for ${span}.</p>
    @if(idle.keys() == null)
      <p>Listing them needs the admin scope <code>read:${idle.space()}</code>.</p>
    @else
      <ul>
        @for(var key : idle.keys())
          <li><a href="${Urls.key(key)}" target="_blank"><bdi>${key.name()}</bdi></a> of <bdi>${key.owner()}</bdi>, last used: @template.parts.time(time = key.lastUsedAt())</li>
        @endfor
        @if(idle.hasMore())
          <li>There may be more: <a href="${idle.url()}" target="_blank">list them all</a>.</li>
        @endif
      </ul>
    @endif
  @endif
</div>
