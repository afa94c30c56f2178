# The calls that the adapter makes, and the fields that it reads. After a change, run:
#   npx openapi-typescript src/adapters/nextcloud/openapi.yaml -o src/adapters/nextcloud/api.generated.ts
#   npx prettier --write src/adapters/nextcloud
openapi: 3.0.3
info: { title: What the gateway uses of Nextcloud, version: '33' }

paths:
  /status.php:
    get:
      responses: { 200: { $ref: '#/components/responses/Status' } }
  /ocs/v2.php/cloud/capabilities:
    get:
      responses: { 200: { $ref: '#/components/responses/Capabilities' } }
  /ocs/v2.php/cloud/user:
    get:
      responses: { 200: { $ref: '#/components/responses/User' } }
  /ocs/v2.php/cloud/users:
    get:
      parameters:
        - { name: search, in: query, schema: { type: string } }
      responses: { 200: { $ref: '#/components/responses/UserIds' } }
    post:
      requestBody: { $ref: '#/components/requestBodies/NewUser' }
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/users/details:
    get:
      parameters:
        - { name: search, in: query, schema: { type: string } }
      responses: { 200: { $ref: '#/components/responses/UserDetails' } }
  /ocs/v2.php/cloud/users/{userId}:
    parameters: [{ name: userId, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/User' } }
    put:
      requestBody: { $ref: '#/components/requestBodies/UserChange' }
      responses: { 200: { $ref: '#/components/responses/Done' } }
    delete:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/users/{userId}/enable:
    parameters: [{ name: userId, in: path, required: true, schema: { type: string } }]
    put:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/users/{userId}/disable:
    parameters: [{ name: userId, in: path, required: true, schema: { type: string } }]
    put:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/users/{userId}/welcome:
    parameters: [{ name: userId, in: path, required: true, schema: { type: string } }]
    post:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/users/{userId}/groups:
    parameters: [{ name: userId, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/GroupIds' } }
    post:
      requestBody: { $ref: '#/components/requestBodies/Group' }
      responses: { 200: { $ref: '#/components/responses/Done' } }
    delete:
      parameters:
        - { name: groupid, in: query, required: true, schema: { type: string } }
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/users/{userId}/subadmins:
    parameters: [{ name: userId, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/Ids' } }
    post:
      requestBody: { $ref: '#/components/requestBodies/Group' }
      responses: { 200: { $ref: '#/components/responses/Done' } }
    delete:
      parameters:
        - { name: groupid, in: query, required: true, schema: { type: string } }
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/groups:
    get:
      parameters:
        - { name: search, in: query, schema: { type: string } }
      responses: { 200: { $ref: '#/components/responses/GroupIds' } }
    post:
      requestBody: { $ref: '#/components/requestBodies/NewGroup' }
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/groups/{groupId}:
    parameters: [{ name: groupId, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/UserIds' } }
    delete:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/groups/{groupId}/subadmins:
    parameters: [{ name: groupId, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/Ids' } }
  /ocs/v2.php/cloud/apps:
    get:
      parameters:
        - { name: filter, in: query, schema: { type: string } }
      responses: { 200: { $ref: '#/components/responses/AppIds' } }
  /ocs/v2.php/cloud/apps/{app}:
    parameters: [{ name: app, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/App' } }
    post:
      responses: { 200: { $ref: '#/components/responses/Done' } }
    delete:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/apps/files_sharing/api/v1/shares:
    get:
      parameters:
        - { name: path, in: query, schema: { type: string } }
        - { name: shared_with_me, in: query, schema: { type: string } }
        - { name: reshares, in: query, schema: { type: string } }
        - { name: subfiles, in: query, schema: { type: string } }
      responses: { 200: { $ref: '#/components/responses/Shares' } }
    post:
      requestBody: { $ref: '#/components/requestBodies/NewShare' }
      responses: { 200: { $ref: '#/components/responses/Share' } }
  /ocs/v2.php/apps/files_sharing/api/v1/shares/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/Shares' } }
    put:
      requestBody: { $ref: '#/components/requestBodies/ShareChange' }
      responses: { 200: { $ref: '#/components/responses/Share' } }
    delete:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/shares:
    post:
      requestBody: { $ref: '#/components/requestBodies/Offer' }
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/shares/{id}/accept:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    post:
      requestBody: { $ref: '#/components/requestBodies/Token' }
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/shares/{id}/decline:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    post:
      requestBody: { $ref: '#/components/requestBodies/Token' }
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/cloud/shares/{id}/unshare:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    post:
      requestBody: { $ref: '#/components/requestBodies/Token' }
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/apps/files_sharing/api/v1/remote_shares:
    get:
      responses: { 200: { $ref: '#/components/responses/RemoteShares' } }
  /ocs/v2.php/apps/files_sharing/api/v1/remote_shares/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/RemoteShare' } }
    delete:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/apps/files_sharing/api/v1/remote_shares/pending:
    get:
      responses: { 200: { $ref: '#/components/responses/RemoteShares' } }
  /ocs/v2.php/apps/files_sharing/api/v1/remote_shares/pending/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
    post:
      responses: { 200: { $ref: '#/components/responses/Done' } }
    delete:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/hovercard/v1/{userId}:
    parameters: [{ name: userId, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/Done' } }
  /ocs/v2.php/profile/{targetUserId}:
    parameters: [{ name: targetUserId, in: path, required: true, schema: { type: string } }]
    get:
      responses: { 200: { $ref: '#/components/responses/Profile' } }
  /ocs/v2.php/core/autocomplete/get:
    get:
      parameters:
        - { name: search, in: query, required: true, schema: { type: string } }
        - { name: itemType, in: query, schema: { type: string } }
        - { name: itemId, in: query, schema: { type: string } }
        - { name: 'shareTypes[]', in: query, schema: { type: array, items: { type: integer } } }
        - { name: limit, in: query, schema: { type: integer } }
      responses: { 200: { $ref: '#/components/responses/Suggestions' } }
  /ocs/v2.php/apps/activity/api/v2/activity:
    get:
      parameters:
        - { name: since, in: query, schema: { type: integer } }
        - { name: limit, in: query, schema: { type: integer } }
      responses: { 200: { $ref: '#/components/responses/Events' } }
  /ocs/v2.php/apps/user_status/api/v1/user_status/message/custom:
    put:
      requestBody: { $ref: '#/components/requestBodies/StatusMessage' }
      responses: { 200: { $ref: '#/components/responses/Done' } }

components:
  requestBodies:
    NewUser:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            required: [userid]
            properties:
              userid: { type: string }
              password: { type: string }
              displayName: { type: string }
              email: { type: string }
              groups: { type: array, items: { type: string } }
              subadmin: { type: array, items: { type: string } }
              quota: { type: string }
              language: { type: string }
    UserChange:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            required: [key, value]
            properties:
              key: { type: string }
              value: { type: string }
    Group:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            required: [groupid]
            properties:
              groupid: { type: string }
    NewGroup:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            required: [groupid]
            properties:
              groupid: { type: string }
              displayname: { type: string }
    NewShare:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            required: [path, shareType]
            properties:
              path: { type: string }
              shareType: { type: integer }
              shareWith: { type: string }
              permissions: { type: integer }
              password: { type: string }
              publicUpload: { type: string }
              expireDate: { type: string }
              note: { type: string }
              label: { type: string }
              attributes: { type: string }
              sendMail: { type: string }
              sendPasswordByTalk: { type: string }
    ShareChange:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            properties:
              permissions: { type: integer }
              password: { type: string }
              publicUpload: { type: string }
              expireDate: { type: string }
              note: { type: string }
              label: { type: string }
              attributes: { type: string }
              sendMail: { type: string }
              sendPasswordByTalk: { type: string }
              hideDownload: { type: string }
              token: { type: string }
    Offer:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            required: [shareWith, token, name, remoteId, owner, remote]
            properties:
              shareWith: { type: string }
              token: { type: string }
              name: { type: string }
              remoteId: { type: string }
              owner: { type: string }
              remote: { type: string }
              ownerFederatedId: { type: string }
              sharedBy: { type: string }
              sharedByFederatedId: { type: string }
    Token:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            required: [token]
            properties:
              token: { type: string }
    StatusMessage:
      content:
        application/x-www-form-urlencoded:
          schema:
            type: object
            required: [message]
            properties:
              message: { type: string }

  # Each is the `data` of an OCS envelope, which the adapter unwraps, but for `Status`.
  responses:
    Done:
      description: Nothing that is read
      content:
        application/json:
          schema: {}
    Status:
      description: The state of the server
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Status' }
    Capabilities:
      description: What the server can do
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Capabilities' }
    User:
      description: An account
      content:
        application/json:
          schema: { $ref: '#/components/schemas/User' }
    UserIds:
      description: Users
      content:
        application/json:
          schema: { $ref: '#/components/schemas/UserIds' }
    UserDetails:
      description: Accounts by id
      content:
        application/json:
          schema: { $ref: '#/components/schemas/UserDetails' }
    GroupIds:
      description: Groups
      content:
        application/json:
          schema: { $ref: '#/components/schemas/GroupIds' }
    Ids:
      description: Users or groups
      content:
        application/json:
          schema: { type: array, items: { type: string } }
    AppIds:
      description: Apps
      content:
        application/json:
          schema: { $ref: '#/components/schemas/AppIds' }
    App:
      description: An app
      content:
        application/json:
          schema: { $ref: '#/components/schemas/App' }
    Share:
      description: A share
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Share' }
    Shares:
      description: Shares
      content:
        application/json:
          schema: { type: array, items: { $ref: '#/components/schemas/Share' } }
    RemoteShare:
      description: A share from another server
      content:
        application/json:
          schema: { $ref: '#/components/schemas/RemoteShare' }
    RemoteShares:
      description: Shares from other servers
      content:
        application/json:
          schema: { type: array, items: { $ref: '#/components/schemas/RemoteShare' } }
    Profile:
      description: What a user shows to the caller
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Profile' }
    Suggestions:
      description: Users who match
      content:
        application/json:
          schema: { type: array, items: { $ref: '#/components/schemas/Suggestion' } }
    Events:
      description: Activity, newest first
      content:
        application/json:
          schema: { type: array, items: { $ref: '#/components/schemas/Event' } }

  schemas:
    Status:
      type: object
      required: [maintenance, needsDbUpgrade, version, versionstring, edition, productname]
      properties:
        maintenance: { type: boolean }
        needsDbUpgrade: { type: boolean }
        version: { type: string }
        versionstring: { type: string }
        edition: { type: string }
        productname: { type: string }
    Capabilities:
      type: object
      required: [version, capabilities]
      properties:
        version: { $ref: '#/components/schemas/Version' }
        capabilities: { type: object, additionalProperties: true }
    Version:
      type: object
      required: [string, edition]
      properties:
        string: { type: string }
        edition: { type: string }
    User:
      type: object
      required: [id, email, displayname, quota, groups, subadmin]
      properties:
        id: { type: string }
        enabled: { type: boolean }
        email: { type: string, nullable: true }
        displayname: { type: string }
        quota: { $ref: '#/components/schemas/Quota' }
        groups: { type: array, items: { type: string } }
        subadmin: { type: array, items: { type: string } }
        storageLocation: { type: string }
        address: { type: string }
        website: { type: string }
        organisation: { type: string }
        biography: { type: string }
    Quota:
      type: object
      properties:
        free: { type: number }
        used: { type: number }
        quota: { $ref: '#/components/schemas/Limit' }
    UserIds:
      type: object
      required: [users]
      properties:
        users: { type: array, items: { $ref: '#/components/schemas/UserId' } }
    UserDetails:
      type: object
      required: [users]
      properties:
        users: { type: object, additionalProperties: { $ref: '#/components/schemas/Identified' } }
    Identified:
      type: object
      required: [id]
      properties:
        id: { type: string }
    GroupIds:
      type: object
      required: [groups]
      properties:
        groups: { type: array, items: { type: string } }
    AppIds:
      type: object
      required: [apps]
      properties:
        apps: { type: array, items: { type: string } }
    App:
      type: object
      required: [id]
      properties:
        id: { type: string }
        name: { $ref: '#/components/schemas/Text' }
        description: { $ref: '#/components/schemas/Text' }
    Share:
      type: object
      required:
        [
          id,
          item_type,
          share_type,
          path,
          permissions,
          expiration,
          token,
          uid_owner,
          displayname_owner,
        ]
      properties:
        id: { type: string }
        item_type: { type: string }
        share_type: { type: integer }
        share_with: { type: string, nullable: true }
        password: { type: string, nullable: true }
        path: { type: string, nullable: true }
        permissions: { type: integer }
        expiration: { type: string, nullable: true }
        token: { type: string, nullable: true }
        uid_owner: { type: string }
        displayname_owner: { type: string }
        label: { type: string, nullable: true }
    RemoteShare:
      type: object
      required: [id, remote, name, owner]
      properties:
        id: { type: string }
        remote: { type: string }
        name: { type: string }
        owner: { type: string }
    Profile:
      type: object
      required: [userId, actions]
      properties:
        userId: { type: string }
        displayname: { type: string, nullable: true }
        address: { type: string, nullable: true }
        organisation: { type: string, nullable: true }
        biography: { type: string, nullable: true }
        isUserAvatarVisible: { type: boolean }
        actions: { type: array, items: { $ref: '#/components/schemas/ProfileAction' } }
    ProfileAction:
      type: object
      required: [id, target]
      properties:
        id: { type: string }
        target: { type: string, nullable: true }
    Suggestion:
      type: object
      required: [id, label, source]
      properties:
        id: { type: string }
        label: { type: string }
        source: { type: string }
    Event:
      type: object
      required: [activity_id, user, subject, message, object_type, object_name, link, datetime]
      properties:
        activity_id: { type: integer }
        user: { type: string }
        subject: { type: string }
        message: { type: string }
        object_type: { type: string }
        object_name: { type: string }
        link: { type: string }
        datetime: { type: string }
    Limit:
      description: Bytes. A negative number or `none` stands for no limit.
      oneOf: [{ type: number }, { type: string }]
    UserId:
      description: An id of digits alone comes as a number.
      oneOf: [{ type: string }, { type: integer }]
    Text:
      description: Text, unless an app describes itself in a form of its own.
