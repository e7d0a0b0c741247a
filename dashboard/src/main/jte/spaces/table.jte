@import dev.keyward.dashboard.html.PageFrame
@import java.util.List
@param List<PageFrame.SpaceLink> spaces
<table class="list even">
  <thead><tr><th>Space</th><th>Id</th></tr></thead>
  <tbody>
    @for(var space : spaces)
      <tr>
        <td><a class="name" href="${space.href()}"><bdi>${space.name()}</bdi></a></td>
        <td data-label="Id"><code>${space.id()}</code></td>
      </tr>
    @endfor
  </tbody>
</table>
