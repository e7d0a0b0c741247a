@import com.fasterxml.jackson.databind.JsonNode
@import dev.keyward.dashboard.assets.Assets
@import dev.keyward.dashboard.html.PageFrame
@import dev.keyward.dashboard.html.Urls
@import dev.keyward.dashboard.spaces.SpacePart
@import java.util.List
@param PageFrame frame
@param String space
@param JsonNode file
@param String yaml
@param String version
@param List<String> warnings
@param boolean mayConfigure
!{var url = Urls.file(space);}
@template.layout.dashboard(frame = frame, head = @`
  <link rel="stylesheet" href="${Assets.url("codemirror.css")}">
  <script defer src="${Assets.url("codemirror.js")}"></script>
  <script defer src="${Assets.url("codemirror-yaml.js")}"></script>
  <script type="module" src="${Assets.url("editor.js")}"></script>
`, body = @`
  <header class="top">
    <div>
      <h1>Space file</h1>
      <p class="lead">The rules in force. Change them by the forms, or in the YAML, which has every setting. Comments are not kept.</p>
    </div>
  </header>
  <div class="beside">
    <div class="stack">
      @for(var part : SpacePart.ALL)
        @template.spaces.part(space = space, version = version, file = file, part = part, mayConfigure = mayConfigure)
      @endfor
    </div>
    <form class="card flush editor" method="post" action="${url}" hx-post="${url}" hx-target="#outcome" hx-sync="this:drop" autocomplete="off">
      <input type="hidden" name="version" value="${version}">
      <textarea id="file" name="file" aria-label="The space file, in YAML" readonly="${!mayConfigure}" data-editor>${yaml}</textarea>
      <footer>
        @if(mayConfigure)
          <p class="problem" role="alert"></p>
          <div id="verdict" aria-live="polite" hx-post="${url}/check" hx-trigger="edited delay:400ms" hx-sync="this:replace">@if(warnings.isEmpty())<span class="hint">Mistakes are marked as you type.</span>@endif@template.parts.warnings(warnings = warnings)</div>
          <button type="submit" id="save" class="primary">Save</button>
        @else
          <p class="hint">Changing it needs the admin scope <code>configure:${space}</code>.</p>
        @endif
      </footer>
    </form>
  </div>
`)
