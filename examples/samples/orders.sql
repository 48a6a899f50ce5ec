/* The large orders. /* Comments nest. */ */
select "Total"::numeric*-1, tags @>/* any of */ '{new}', 'one text '
    'in two parts', $note$it's $$ quoted$note$
from orders where id <= $1; -- the end
