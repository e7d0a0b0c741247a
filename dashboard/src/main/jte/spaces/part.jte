@import com.fasterxml.jackson.databind.JsonNode
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.spaces.SpaceInput
@import dev.keyward.dashboard.spaces.SpacePart
@param String space
@param String version
@param JsonNode file
@param SpacePart part
@param boolean mayConfigure
!{var url = Urls.with(Urls.spacePart(space, part.id()), "version", version);}
!{var fields = part.shape() == SpacePart.Shape.FIELDS;}
!{var entries = part.entries(file);}
<section class="card" id="part-${part.id()}">
  <header>
    <h2>${part.title()}</h2>
    @if(mayConfigure)
      <button type="button" id="open-${part.id()}" class="small" hx-get="${url}" hx-target="#outcome" data-edits-file>${fields ? "Edit" : "Add"} ${part.noun()}</button>
    @endif
  </header>
  @if(fields)
    <dl class="facts">
      @for(var input : part.inputs())
        <dt>${input.label()}</dt><dd>@if(input.text(file).isEmpty())<span class="hint">Not set</span>@else<bdi>${input.text(file)}</bdi>@endif</dd>
      @endfor
    </dl>
  @elseif(entries.isEmpty())
    <p class="hint">${part.whenEmpty()}</p>
  @else
    <ul class="entries">
      @for(var entry : entries.entrySet())
        !{var name = part.nameOf(entry.getKey(), entry.getValue());}
        !{var entryUrl = Urls.with(url, "entry", entry.getKey());}
        <li>
          <div>
            <code>${name}</code>
            <p class="hint"><bdi>${part.summaryOf(entry.getValue())}</bdi></p>
          </div>
          @if(mayConfigure)
            <button type="button" id="edit-${part.id()}-${entry.getKey()}" class="small" aria-label="Edit ${name}" hx-get="${entryUrl}" hx-target="#outcome" data-edits-file>Edit</button>
            <button type="button" id="remove-${part.id()}-${entry.getKey()}" class="small risky" aria-label="Remove ${name}" hx-get="${Urls.with(entryUrl, "remove", "true")}" hx-target="#outcome" data-edits-file>Remove</button>
          @endif
        </li>
      @endfor
    </ul>
  @endif
</section>
