fields:
  - name: place
    type: string
  - name: location
    type: geopoint
    constraints:
      required: true
