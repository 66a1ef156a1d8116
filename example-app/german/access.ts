/** The library's messages about relations and stores. */
export const ACCESS = {
  '{field} refers to something that does not exist': '{field} verweist auf etwas, das es nicht gibt',
  'Embedding {rel} would give more than {max} resources. Follow its link, or ask for a smaller page':
    'Das Einbetten von {rel} ergäbe mehr als {max} Ressourcen. Folgen Sie dem Link, oder fordern Sie eine kleinere Seite an',
  '{field} is part of the address, and cannot be changed':
    '{field} ist Teil der Adresse und kann nicht geändert werden',
  'You would have no access to the resource after this change.':
    'Nach dieser Änderung hätten Sie keinen Zugriff auf die Ressource.',
  'Other resources refer to this one, so it cannot be deleted.':
    'Andere Ressourcen verweisen auf diese, daher kann sie nicht gelöscht werden.',
  '{field} has a value that is taken': '{field} hat einen Wert, der schon vergeben ist',
  '{field} has a value that the database cannot hold':
    '{field} hat einen Wert, den die Datenbank nicht speichern kann',
  '{field} does not belong to this list and order. Start again from the first page':
    '{field} gehört nicht zu dieser Liste und Sortierung. Beginnen Sie wieder auf der ersten Seite',
  '{field} and {name} disagree. Change only one of them':
    '{field} und {name} widersprechen sich. Ändern Sie nur eines davon',
  '{field} cannot be set by a link. Send {name}':
    '{field} lässt sich nicht mit einem Link setzen. Senden Sie {name}',
  '{field} must refer to one resource, not several':
    '{field} muss auf eine Ressource verweisen, nicht auf mehrere',
  '{field} must refer to the type {type}, not {value}':
    '{field} muss auf den Typ {type} verweisen, nicht auf {value}',
  '{field} is no relationship of this resource': '{field} ist keine Beziehung dieser Ressource',
  '{field} cannot be changed with this form': '{field} lässt sich mit diesem Formular nicht ändern',
  'The document has the type {value}, but this address is for {type}.':
    'Das Dokument hat den Typ {value}, aber diese Adresse gehört zu {type}.',
  'The document has the id {value}, but this address is for {id}.':
    'Das Dokument hat die ID {value}, aber diese Adresse gehört zu {id}.',
  'The server gives a new resource its id. Leave the id out.':
    'Die ID einer neuen Ressource vergibt der Server. Lassen Sie die ID weg.',
  'A resource object needs "type", and in a PATCH also "id". Both are strings.':
    'Ein Ressourcenobjekt braucht "type" und bei PATCH auch "id". Beide sind Zeichenketten.',
  '{type} does not take the parameter {parameter}.': '{type} erlaubt den Parameter {parameter} nicht.',
  '{field} is not a known parameter. This request takes none':
    '{field} ist kein bekannter Parameter. Diese Anfrage hat keine',
};
