@param String text
!{var pieces = text.split("\u0060", -1);}
@for(int i = 0; i < pieces.length; i++)@if(i % 2 == 1)<code>${pieces[i]}</code>@else${pieces[i]}@endif@endfor
