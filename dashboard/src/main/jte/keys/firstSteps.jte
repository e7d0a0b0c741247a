@import dev.keyward.dashboard.html.Urls
@param String space
@param boolean hasKey
<section class="card" id="first-steps">
  <header><h2>Get to a first checked key</h2></header>
  <ol class="steps">
    <li>
      <strong>Create a key.</strong>
      @if(hasKey)
        <span class="badge active">Done</span>
      @else
        <button type="button" id="open-first" class="small" data-open="create">Create the first key</button>
      @endif
    </li>
    <li><strong>Check it.</strong> Run the <code>curl</code> line that comes with its secret, or <a href="${Urls.space(space)}#try">try it here</a>. This card goes once a key has been used.</li>
    <li><strong>Protect your API.</strong> Start the server with <code>--upstream http://127.0.0.1:3000@if(!space.equals("default")) --proxy-space ${space}@endif</code>, and call your API through port 8000.</li>
  </ol>
</section>
