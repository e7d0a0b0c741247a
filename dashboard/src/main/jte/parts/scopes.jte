@import java.util.List
@param List<String> scopes
@param int most = Integer.MAX_VALUE
<span class="chips">
  @for(var scope : scopes.subList(0, Math.min(most, scopes.size())))
    <code>${scope}</code>
  @endfor
  @if(scopes.size() > most)
    <span class="hint" title="${String.join(" ", scopes.subList(most, scopes.size()))}">+${scopes.size() - most}</span>
  @elseif(scopes.isEmpty())
    <span class="hint">None</span>
  @endif
</span>
