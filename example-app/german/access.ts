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
};
